package preview

import (
	"inklift/app/chain"
	"inklift/app/recipe"
)

// withoutStages returns what drafts need of an exact frame while next is worked
// out: what was decided, and the original if that stays. It answers no request.
func (f *Frame) withoutStages(next Request) *Frame {
	was := f.Result
	lean := &Frame{Request: Request{Chain: f.Request.Chain, Recipe: f.Request.Recipe}, Cut: f.Cut, Panes: map[string]Pane{}, Result: was.ForDrafts()}
	if pane, found := f.Panes[chain.OriginalStage]; found && was.Recipe.Differs(next.Recipe)&recipe.Layout == 0 {
		lean.Panes[chain.OriginalStage] = pane
	}
	return lean
}
