#include <stdio.h>

#include "_cgo_export.h"

static tmsize_t on_read(thandle_t stream, void *data, tmsize_t size) {
	return inkliftTIFFRead((uintptr_t)stream, data, size);
}

static tmsize_t on_write(thandle_t stream, void *data, tmsize_t size) {
	return inkliftTIFFWrite((uintptr_t)stream, data, size);
}

static toff_t on_seek(thandle_t stream, toff_t offset, int whence) {
	return inkliftTIFFSeek((uintptr_t)stream, offset, whence);
}

static toff_t on_size(thandle_t stream) { return inkliftTIFFSize((uintptr_t)stream); }

static int on_close(thandle_t stream) { return 0; }

static int report(void *stream, int fatal, const char *format, va_list arguments) {
	char message[256];
	vsnprintf(message, sizeof message, format, arguments);
	inkliftTIFFReport((uintptr_t)stream, fatal, message);
	return 1;
}

static int on_error(TIFF *tiff, void *stream, const char *module, const char *format, va_list arguments) {
	return report(stream, 1, format, arguments);
}

static int on_warning(TIFF *tiff, void *stream, const char *module, const char *format, va_list arguments) {
	return report(stream, 0, format, arguments);
}

TIFF *open_stream(uintptr_t stream, const char *mode) {
	TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
	if (!options) return NULL;
	TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, (void *)stream);
	TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, (void *)stream);
	TIFF *tiff = TIFFClientOpenExt("TIFF", mode, (thandle_t)stream, on_read, on_write, on_seek, on_close, on_size, NULL, NULL, options);
	TIFFOpenOptionsFree(options);
	return tiff;
}

int set_int(TIFF *tiff, uint32_t tag, uint32_t value) { return TIFFSetField(tiff, tag, value); }
int set_real(TIFF *tiff, uint32_t tag, double value) { return TIFFSetField(tiff, tag, value); }
int set_bytes(TIFF *tiff, uint32_t tag, uint32_t count, const void *value) { return TIFFSetField(tiff, tag, count, value); }
int set_text(TIFF *tiff, uint32_t tag, const char *value) { return TIFFSetField(tiff, tag, value); }
