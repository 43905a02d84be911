// The parts of libtiff that Go cannot call: callbacks and variable arguments.
#include <stdint.h>
#include <stdlib.h>
#include <tiffio.h>

// Opens the Go stream that the handle names.
TIFF *open_stream(uintptr_t stream, const char *mode);

int set_int(TIFF *tiff, uint32_t tag, uint32_t value);
int set_real(TIFF *tiff, uint32_t tag, double value);
int set_text(TIFF *tiff, uint32_t tag, const char *value);
int set_bytes(TIFF *tiff, uint32_t tag, uint32_t count, const void *value);
