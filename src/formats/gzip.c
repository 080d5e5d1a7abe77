#include "formats/gzip.h"

#include <zlib.h>

struct Gzip {
  FILE *file;
  z_stream stream;
  bool is_between_members; /* a file may be several, one after another */
  gsize room;
  Bytef *packed;
};

Gzip *gzip_new(FILE *file, const GString *start) {
  const int with_gzip_header = 16;
  Gzip *gzip = g_new0(Gzip, 1);
  gzip->file = file;
  gzip->room = start->len;
  gzip->packed = g_memdup2(start->str, start->len);
  gzip->stream.next_in = gzip->packed;
  gzip->stream.avail_in = (uInt)start->len;

  /* Should this fail, so does the first inflate(). */
  inflateInit2(&gzip->stream, with_gzip_header + MAX_WBITS);
  return gzip;
}

void gzip_free(Gzip *gzip) {
  inflateEnd(&gzip->stream);
  g_free(gzip->packed);
  g_free(gzip);
}

gssize gzip_read(Gzip *gzip, char *out, gsize room) {
  z_stream *stream = &gzip->stream;
  stream->next_out = (Bytef *)out;
  stream->avail_out = (uInt)room;

  while (stream->avail_out > 0) {
    if (stream->avail_in == 0) {
      stream->next_in = gzip->packed;
      stream->avail_in = (uInt)fread(gzip->packed, 1, gzip->room, gzip->file);
    }
    if (stream->avail_in == 0 && gzip->is_between_members) break;

    int status = inflate(stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) return -1;
    gzip->is_between_members = status == Z_STREAM_END;
    if (gzip->is_between_members) inflateReset(stream);
  }
  return (gssize)(room - stream->avail_out);
}
