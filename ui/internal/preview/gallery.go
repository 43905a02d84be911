package preview

import (
	"context"
	"image"
	"math"
	"strconv"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/ui/internal/view"
)

// exactTilePixels is the largest page whose tiles are cut from the exact result.
const exactTilePixels = 40_000_000

// Tile is one choice in a gallery.
type Tile struct {
	Title  string
	Recipe recipe.Recipe
}

// EveryMethod returns a tile for each method; the present one keeps its sliders.
func EveryMethod(base recipe.Recipe) []Tile {
	var tiles []Tile
	for _, m := range processing.Methods() {
		tiles = append(tiles, Tile{m.Title, base.WithMethod(m)})
	}
	return tiles
}

// Grid returns tiles in rows, for values of two settings around the present
// ones, and the length of a row.
func Grid(base recipe.Recipe, estimates setting.Values, across, down *setting.Setting) (tiles []Tile, columns int) {
	around := func(s *setting.Setting, count int) []float64 {
		now := base.Value(s)
		if estimates.Has(s) {
			now = base.Values.Or(s, estimates[s.Key])
		}
		return spread(s, now, count)
	}
	row := around(across, 4)
	for _, y := range around(down, 3) {
		for _, x := range row {
			title := across.Label + " " + across.Format(x) + " · " + down.Label + " " + down.Format(y)
			tiles = append(tiles, Tile{title, base.Set(across, x).Set(down, y)})
		}
	}
	return tiles, len(row)
}

// spread returns up to count distinct values in rising order, now among them.
func spread(s *setting.Setting, now float64, count int) []float64 {
	step := func(v, direction float64) float64 {
		useful := s.UsefulSpan()
		next := v + direction*min((s.Max-s.Min)/10, (useful.Max-useful.Min)/4)
		if s.Min > 0 && (s.Log || s.Scaling != setting.Fixed) { // sizes matter by their ratio
			next = v * math.Pow(1.6, direction)
		}
		next, _ = strconv.ParseFloat(strconv.FormatFloat(next, 'g', 2, 64), 64)
		if s.Kind != setting.Real && s.Nearest(next) == v {
			next = v + direction
			if s.Kind == setting.Odd {
				next += direction
			}
		}
		return s.Nearest(next)
	}
	values := []float64{now}
	for range count {
		if up := step(values[len(values)-1], 1); up > values[len(values)-1] && len(values) < count {
			values = append(values, up)
		}
		if down := step(values[0], -1); down < values[0] && len(values) < count {
			values = append([]float64{down}, values...)
		}
	}
	return values
}

// Fill computes the tiles in order, and calls show for each as it finishes. A
// tile is cut from the whole page's result, so that adopting it holds no
// surprise; only on a huge page is it a draft of region.
func Fill(ctx context.Context, master *raster.Image, last *chain.Result, region image.Rectangle, tiles []Tile,
	show func(i int, scene view.Scene, draft bool),
) (err error) {
	defer guard.Catch(&err)
	own := chain.New(master) // the window's chain keeps its stages
	for i, tile := range tiles {
		var result *chain.Result
		if size := master.Bounds().Size(); size.X*size.Y > exactTilePixels {
			result, err = own.Draft(ctx, tile.Recipe, region, last)
		} else {
			result, err = own.Run(ctx, tile.Recipe)
		}
		if err != nil {
			return err
		}
		show(i, view.Scene{Base: view.NewLayer(result.Ink, result.Region.Min, result.Level)}, result.Draft)
	}
	return nil
}
