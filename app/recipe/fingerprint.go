package recipe

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
)

// Fingerprint returns a short text that changes whenever the recipe may give
// another page. Values at their defaults do not count, so it stays the same in a
// later release that has more settings.
func (r Recipe) Fingerprint() string {
	return fingerprintOf([]any{r.essential(), r.Side})
}

// essential returns the recipe without what has no effect on its page.
func (r Recipe) essential() Recipe {
	r = r.forgetful()
	r.SizedFor = 0
	for _, s := range r.storable() {
		if !s.Auto && r.Values.Has(s) && r.Value(s) == r.Reset(s).Value(s) {
			r = r.Reset(s)
		}
	}
	r.Zones = r.mapZones(func(zone Zone) Zone {
		if zone.Look != nil {
			zone.Look = new(zone.Look.Only(Look).essential())
		}
		return zone
	})
	return r
}

func fingerprintOf(value any) string {
	data, _ := json.Marshal(value) // valid values always encode
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}
