package main

import (
	"maps"
	"strings"
	"testing"

	"inklift/app/project"
	"inklift/processing/codec"
)

// tagsOf returns what exiftool reads, by group and name.
func tagsOf(t *testing.T, path string) map[string]any {
	t.Helper()
	return decode[[]map[string]any](t, outputOf(t, "exiftool", "-json", "-G1", "-a", path))[0]
}

func TestExiftoolReadsEveryDescriptionBack(t *testing.T) {
	const title, subject, identifier, rights = `Brief </dc:title> & "信" \) %s`, "رسالة\nsecond line", "=MS 12/3 𐌰", "© Stadtarchiv Köln"
	inNewFolder(t, "in/1.png", "in/2.png")
	dublinCore := map[string]string{"XMP-dc:Title": title, "XMP-dc:Subject": subject, "XMP-dc:Identifier": identifier, "XMP-dc:Rights": rights, "XMP-dc:Creator": "A. Clerk"}
	for line, want := range map[string]map[string]string{
		"in -o a.tif":       {"IFD0:DocumentName": title, "IFD0:Copyright": rights, "IFD1:Copyright": rights},
		"in/1.png -o a.png": {"PNG:Title": title, "PNG:Description": subject, "PNG:Copyright": rights},
		"in -o a.pdf":       {"PDF:Title": title, "PDF:Subject": subject},
		"in/1.png -o b.pdf": {"PDF:Title": title, "PDF:Subject": subject},
	} {
		out, flags := strings.Fields(line)[2], []string{"--title", title, "--subject", subject, "--identifier", identifier, "--rights", rights, "--artist", "A. Clerk"}
		cli(t, exitDone, "binarize "+line+quick, flags...)
		tags := tagsOf(t, out)
		maps.Copy(want, dublinCore)
		for tag, text := range want {
			if tags[tag] != text {
				t.Errorf("%s: %s is %q, want %q", out, tag, tags[tag], text)
			}
		}
		mentions(t, cli(t, exitDone, "binarize "+line+quick, flags...).stdout, "skipped")
		cli(t, exitDone, "binarize "+strings.Replace(line, "-o ", "-o again/", 1)+" --settings "+out)
		sameFiles(t, out, "again/"+out)
		mentions(t, cli(t, exitDone, "binarize "+line+quick, append(flags, "--rights", "CC0")...).stdout, "written")
	}
	master(t, "other.png", 7)
	if tally(t, 1, 0, 0, "binarize other.png -o other.tif --settings a.tif"); tagsOf(t, "other.tif")["XMP-dc:Identifier"] != nil {
		t.Error("another scan took over the identifier")
	}
	for _, bad := range []string{"a\x01b", "K\xf6ln", strings.Repeat("x", 4001)} {
		mentions(t, cli(t, exitUsage, "binarize in -o bad --rights", bad).stderr, "the rights statement")
	}
	holds(t, "bad")
}

func TestAFileHasItsDocumentsDescriptionOrTheCollections(t *testing.T) {
	boxOfLetters(t)
	edit(t, "p.inklift", func(p *project.Project) {
		p.Document = p.Add(sourcesAt(t, "in/bill/1.png", "in/letter/1.png")).WithDescription(0, codec.Metadata{Title: "A bill"})
		p.Document.Description = codec.Metadata{Title: "Papers", Rights: "CC0"}
	})
	for _, flags := range []string{"-o pages", "-o documents --per-document", "-o all.pdf", "-o flagged --title Other"} {
		tally(t, 2, 0, 0, "export p.inklift "+flags)
	}
	for path, title := range map[string]string{
		"pages/bill/1.tif": "A bill", "documents/bill.tif": "A bill", "documents/letter.tif": "Papers", "all.pdf": "Papers", "flagged/bill/1.tif": "Other",
	} {
		if tags := tagsOf(t, path); tags["XMP-dc:Title"] != title || tags["XMP-dc:Rights"] != "CC0" {
			t.Errorf("%s has %q and %q", path, tags["XMP-dc:Title"], tags["XMP-dc:Rights"])
		}
	}
}
