#include "glue.h"

#include <png.h>

SEXP decode_png(SEXP bytes) {
  png_image image = {.version = PNG_IMAGE_VERSION};
  if (TYPEOF(bytes) != RAWSXP ||
      !png_image_begin_read_from_memory(&image, RAW(bytes), (size_t)Rf_xlength(bytes)))
    Rf_error("the picture is no PNG: %s", image.message);

  /* R keeps a colour in an int, with red in its lowest byte, and such a raster row by row. */
  image.format = G_BYTE_ORDER == G_LITTLE_ENDIAN ? PNG_FORMAT_RGBA : PNG_FORMAT_ABGR;
  SEXP raster = PROTECT(Rf_allocMatrix(INTSXP, (int)image.height, (int)image.width));
  if (!png_image_finish_read(&image, NULL, INTEGER(raster), 0, NULL))
    Rf_error("the picture is damaged: %s", image.message);

  Rf_setAttrib(raster, R_ClassSymbol, PROTECT(Rf_mkString("nativeRaster")));
  UNPROTECT(2);
  return raster;
}
