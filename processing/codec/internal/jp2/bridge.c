#include "_cgo_export.h"

typedef struct {
	uintptr_t source;
	int64_t position;
} cursor;

static OPJ_SIZE_T on_read(void *data, OPJ_SIZE_T size, void *user) {
	cursor *at = user;
	int64_t n = inkliftJP2Read(at->source, data, size, at->position);
	at->position += n;
	return n > 0 ? (OPJ_SIZE_T)n : (OPJ_SIZE_T)-1;
}

static OPJ_OFF_T on_skip(OPJ_OFF_T distance, void *user) {
	((cursor *)user)->position += distance;
	return distance;
}

static OPJ_BOOL on_seek(OPJ_OFF_T position, void *user) {
	((cursor *)user)->position = position;
	return OPJ_TRUE;
}

static void on_error(const char *message, void *source) { inkliftJP2Report((uintptr_t)source, 1, (char *)message); }

static void on_warning(const char *message, void *source) { inkliftJP2Report((uintptr_t)source, 0, (char *)message); }

opj_image_t *decode_band(uintptr_t source, uint64_t length, int top, int bottom, int threads) {
	cursor at = {source, 0};
	opj_image_t *image = NULL;
	opj_stream_t *stream = opj_stream_create(1 << 16, OPJ_TRUE);
	opj_codec_t *codec = opj_create_decompress(OPJ_CODEC_J2K);
	opj_dparameters_t parameters;
	opj_set_default_decoder_parameters(&parameters);
	if (stream && codec) {
		opj_stream_set_user_data(stream, &at, NULL);
		opj_stream_set_user_data_length(stream, length);
		opj_stream_set_read_function(stream, on_read);
		opj_stream_set_skip_function(stream, on_skip);
		opj_stream_set_seek_function(stream, on_seek);
		opj_set_error_handler(codec, on_error, (void *)source);
		opj_set_warning_handler(codec, on_warning, (void *)source);
		OPJ_BOOL ready = opj_setup_decoder(codec, &parameters) && opj_decoder_set_strict_mode(codec, OPJ_TRUE);
		if (ready && threads > 1) opj_codec_set_threads(codec, threads);
		if (!(ready && opj_read_header(stream, codec, &image) &&
		      opj_set_decode_area(codec, image, image->x0, top, image->x1, bottom) && opj_decode(codec, stream, image))) {
			opj_image_destroy(image);
			image = NULL;
		}
	}
	opj_destroy_codec(codec);
	opj_stream_destroy(stream);
	return image;
}

static OPJ_SIZE_T on_write(void *data, OPJ_SIZE_T size, void *sink) {
	inkliftJP2Write((uintptr_t)sink, data, size);
	return size;
}

OPJ_BOOL start_encoder(encoder *e, uintptr_t sink, int w, int h, int channels, int tile, float psnr, int threads) {
	opj_image_cmptparm_t components[3] = {0};
	for (int i = 0; i < channels; i++) components[i] = (opj_image_cmptparm_t){.dx = 1, .dy = 1, .w = w, .h = h, .prec = 8};
	e->image = opj_image_tile_create(channels, components, channels == 3 ? OPJ_CLRSPC_SRGB : OPJ_CLRSPC_GRAY);
	e->codec = opj_create_compress(OPJ_CODEC_J2K);
	e->stream = opj_stream_create(1 << 16, OPJ_FALSE);
	if (!e->image || !e->codec || !e->stream) return OPJ_FALSE;
	e->image->x1 = w;
	e->image->y1 = h;
	opj_stream_set_user_data(e->stream, (void *)sink, NULL);
	opj_stream_set_write_function(e->stream, on_write);

	opj_cparameters_t parameters;
	opj_set_default_encoder_parameters(&parameters);
	parameters.tile_size_on = OPJ_TRUE;
	parameters.cp_tdx = parameters.cp_tdy = tile;
	parameters.tcp_mct = channels == 3;
	parameters.tcp_numlayers = 1;
	parameters.irreversible = parameters.cp_fixed_quality = psnr > 0;
	parameters.cp_disto_alloc = psnr == 0;
	parameters.tcp_distoratio[0] = psnr;
	if (!opj_setup_encoder(e->codec, &parameters, e->image)) return OPJ_FALSE;
	if (threads > 1) opj_codec_set_threads(e->codec, threads);
	return opj_start_compress(e->codec, e->image, e->stream);
}

void free_encoder(encoder *e) {
	opj_stream_destroy(e->stream);
	opj_destroy_codec(e->codec);
	opj_image_destroy(e->image);
}
