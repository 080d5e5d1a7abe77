/* Unpacking a gzip file as it is read. */
#pragma once

#include "base/base.h"

#include <stdio.h>

#define GZIP_MAGIC "\x1F\x8B"

typedef struct Gzip Gzip;

/* `start` holds what has been read of `file` so far. The file is borrowed. */
Gzip *gzip_new(FILE *file, const GString *start);
void gzip_free(Gzip *gzip);

/* Fills `out` as fread() would, and returns how far; -1 if the file is damaged or cut short. */
gssize gzip_read(Gzip *gzip, char *out, gsize room);
