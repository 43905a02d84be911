package setting

import (
	"strings"
	"testing"
)

var (
	k      = &Setting{Key: "k", Min: -1, Max: 1, Default: -0.2}
	window = &Setting{Key: "window", Kind: Odd, Min: 3, Max: 99, Default: 15, Scaling: Length, Auto: true}
	median = &Setting{Key: "median", Kind: Odd, Max: 9}
	speck  = &Setting{Key: "speck", Kind: Whole, Max: 500, Scaling: Area}
	dots   = &Setting{Key: "dots", Kind: Switch, Default: 1}
	grey   = &Setting{Key: "grey", Kind: Choice, Choices: []string{"luma", "red"}}
)

func TestParseReadsWhatPeopleType(t *testing.T) {
	for _, c := range []struct {
		setting *Setting
		text    string
		want    float64
	}{{k, " −0,25 ", -0.25}, {window, "31", 31}, {median, "0", 0}, {dots, "Off", 0}, {dots, "true", 1}, {grey, "RED", 1}} {
		got, err := c.setting.Parse(c.text)
		if err != nil || got != c.want {
			t.Errorf("%s=%q: got %v, %v", c.setting.Key, c.text, got, err)
		}
		if back, err := c.setting.Parse(c.setting.Format(got)); err != nil || back != got {
			t.Errorf("%s=%q does not survive Format: %v, %v", c.setting.Key, c.text, back, err)
		}
	}
}

func TestRefusalsNameTheValidValues(t *testing.T) {
	for _, c := range []struct {
		setting    *Setting
		text, want string
	}{
		{k, "2", "from -1 to 1"}, {k, "NaN", "from -1 to 1"}, {window, "16", "odd number from 3 to 99, or auto"},
		{median, "4", "0 (off)"}, {speck, "1.5", "whole"}, {dots, "maybe", "on or off"}, {grey, "1", "luma, red"},
	} {
		if _, err := c.setting.Parse(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s=%q: got %v, want %q", c.setting.Key, c.text, err, c.want)
		}
	}
}

func TestSizesFollowTheResolution(t *testing.T) {
	got := [...]float64{window.Scaled(15, 2), window.Scaled(15, 20), speck.Scaled(10, 2), k.Scaled(0.5, 2)}
	if want := [...]float64{31, 99, 40, 0.5}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAChoiceBeatsTheEstimate(t *testing.T) {
	if got := (Values{}).Or(window, 14.4); got != 15 {
		t.Errorf("estimate: got %v", got)
	}
	if got := (Values{"window": 7}).Or(window, 14.4); got != 7 {
		t.Errorf("choice: got %v", got)
	}
}
