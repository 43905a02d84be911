// Package threshold holds the classic binarization methods, which compare each
// pixel with a threshold found for the whole page or for the window around it.
package threshold

import "inklift/processing/method"

// Methods lists the classic methods.
var Methods = []*method.Method{
	isauvola,
	gatos, sauvola, nick, bradley, whiteRohrer, movingAverage,
	su, wolf, niblack, rais,
	otsu, ridler, brink, kapur, kittler, bernsen,
}
