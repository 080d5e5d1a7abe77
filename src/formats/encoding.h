/* Recognising and converting the encodings of text. They are named as iconv names them. */
#pragma once

#include "base/base.h"

#define USUAL_CODE_PAGE "WINDOWS-1252"

/* Takes any byte-order mark off the start of a file. Returns its encoding if that is UTF-16 or
 * UTF-32, marked or not, and otherwise NULL. */
const char *encoding_take_mark(GString *start);

/* The code page that text which is not UTF-8 seems to be in; NULL if it is UTF-8, or there is no
 * telling. `is_surely_foreign` says that USUAL_CODE_PAGE would make no words of it. */
char *encoding_guess(const GString *start, bool *is_surely_foreign);

bool encoding_is_known(const char *encoding);

/* Moves the whole characters of `raw` to the end of `out`, as UTF-8; one that is cut short stays
 * behind. False at bytes that are none, or if nothing could be moved; `out` then has the text
 * before them. */
bool encoding_convert(GString *raw, const char *encoding, GString *out);

/* Whether there is a sequence of several bytes that is valid UTF-8. */
bool encoding_has_utf8(const GString *text);
