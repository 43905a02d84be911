#include <openjpeg.h>
#include <stdint.h>

// Decodes rows top to bottom of the Go codestream that the handle names, or
// returns NULL. The caller destroys the image.
opj_image_t *decode_band(uintptr_t source, uint64_t length, int top, int bottom, int threads);
