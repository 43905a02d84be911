// Package threshold holds the classic binarization methods, which compare each
// pixel with a threshold found for the whole page or for the window around it.
package threshold

import "inklift/processing/method"

// Methods lists the classic methods.
var Methods = []*method.Method{
	isauvola,
	gatos, su, sauvola, nick, bradley, whiteRohrer, movingAverage,
	wolf, niblack, rais,
	otsu, ridler, brink, kapur, kittler, bernsen,
}
