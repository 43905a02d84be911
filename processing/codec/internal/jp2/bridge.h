#pragma once
#include <openjpeg.h>
#include <stdint.h>

// Decodes rows top to bottom of the Go codestream that the handle names, or
// returns NULL. The caller destroys the image.
opj_image_t *decode_band(uintptr_t source, uint64_t length, int top, int bottom, int threads);

// An encoder takes the tiles of an 8-bit picture in order, and gives its codestream to a Go writer.
typedef struct {
	opj_codec_t *codec;
	opj_stream_t *stream;
	opj_image_t *image;
} encoder;

// Starts an encoder, which free_encoder must follow. A psnr of 0 is lossless.
OPJ_BOOL start_encoder(encoder *e, uintptr_t sink, int w, int h, int channels, int tile, float psnr, int threads);
void free_encoder(encoder *e);
