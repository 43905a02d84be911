package note

// Automatic decisions.
var (
	Negative    = define("negative", "Turned a negative")
	Bed         = define("bed", "Removed the scanner bed")
	Blank       = define("blank", "Left a blank leaf white")
	Shadow      = define("shadow", "Lifted the shadow of the binding")
	Highlighter = define("highlighter", "Dropped highlighter")
	Sparse      = define("sparse", "Evened out a nearly empty leaf")
	Faded       = define("faded", "Restored faded ink")
)

// Doubts.
var (
	MarksOnBlank   = define("marks-on-blank", "The leaf was left blank, but it has marks that may be writing.")
	White          = define("white", "The page came out white.")
	Missing        = define("missing", "Writing that shows on the scan is missing from the page.")
	Undecided      = define("undecided", "Some marks could be writing or show-through, and were kept.")
	Dropped        = define("dropped", "Marks that may be writing were left out.")
	UnsureInk      = define("unsure-ink", "It is hard to tell ink from paper in {figure}% of the marks.")
	UnlikelyInk    = define("unlikely-ink", "{figure}% of the ink looks like stains, grain or show-through.")
	UnsureSurround = define("unsure-surround", "An edge of the scan may not belong to the leaf, and was left as it is.")
	UnsureCurve    = define("unsure-curve", "Its lines do not show clearly whether it is curved, so it was not flattened.")
	UnsurePicture  = define("unsure-picture", "A part of the page may be a picture, and was left black and white.")
	LeafMissed     = define("leaf-missed", "The outline that was drawn for the leaf misses this page, and was not followed.")
	MayBeSpread    = define("may-be-spread", "It may be a spread, but no clear gutter was found, so it was left whole.")
	UnsureCut      = define("unsure-cut", "No clear gutter was found, so the cut may be in the wrong place.")
)

// A method's advice.
var (
	Bitonal      = define("bitonal", "This page is already black and white, so the method leaves it as it is.")
	PatchOutside = define("patch-outside", "The patch lies outside the page. Drag a rectangle around one clear word.")
	PatchTiny    = define("patch-tiny", "The patch is too small to learn from. Drag a larger rectangle around one clear word.")
	PatchEmpty   = define("patch-empty", "The patch holds no clear ink. Drag a rectangle around one clear word.")
	PatchPale    = define("patch-pale", "The patch is much paler than the writing, so stains and ink from the other side are kept too. To drop them, mark a darker word.")
	PatchUnlike  = define("patch-unlike", "The writing on this page is unlike the patch. Drag a rectangle around one of its own words.")
	NoWord       = define("no-word", "No clear word was found on this page. If there is one, drag a rectangle around it.")
)

// Examples that did less than they asked for.
var (
	ExampleOutside      = define("example-outside", "{example} lies outside the page, so it is ignored.")
	NothingToKeep       = define("nothing-to-keep", "{example} holds no marks, so it is ignored.")
	NothingToDrop       = define("nothing-to-drop", "{example} holds no marks that are kept, so it is ignored.")
	ExampleLikeWriting  = define("example-like-writing", "{example} holds marks that cannot be told from the writing, so they stay: remove it, and use Erase or a zone.")
	ExampleMostlyKept   = define("example-mostly-kept", "{example} holds mostly ink that is kept already: if marks are still missing, mark them alone.")
	ExampleContradicted = define("example-contradicted", "{example} contradicts another, so both are ignored: remove one.")
)

// Notes on an export.
var (
	AssumedResolution = define("assumed-resolution", "Its frame was measured as if it had {figure} dpi.")
	LargerThanFrame   = define("larger-than-frame", "It is larger than the chosen page size, so that nothing is cut off.")
	BitonalPictures   = define("bitonal-pictures", "Its pictures are black and white, because this format holds no tones.")
)
