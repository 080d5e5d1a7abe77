#include "base/modular.h"

/* By Fermat's little theorem the inverse is value^(PRIME - 2), found here by repeated squaring. */
Residue residue_invert(Residue value) {
  Residue result = 1;
  Residue square = value;
  for (Residue exponent = PRIME - 2; exponent > 0; exponent >>= 1) {
    if (exponent & 1) result = residue_multiply(result, square);
    square = residue_multiply(square, square);
  }
  return result;
}

/* Montgomery's trick: invert the product of all, and take the factors off it again. */
void residues_invert(Residue *values, size_t count) {
  g_autofree Residue *product_before = g_new0(Residue, count + 1);
  Residue product = 1;
  for (size_t i = 0; i < count; i++) {
    product_before[i] = product;
    if (values[i] != 0) product = residue_multiply(product, values[i]);
  }

  Residue inverse = residue_invert(product);
  for (size_t i = count; i-- > 0;) {
    Residue value = values[i];
    if (value == 0) continue;
    values[i] = residue_multiply(inverse, product_before[i]);
    inverse = residue_multiply(inverse, value);
  }
}

Residue residue_draw(guint64 stream, int i) {
  guint64 stream_start = scramble(stream + 1);
  guint64 bits = scramble(stream_start + (guint64)i);
  return 1 + bits % (PRIME - 1);
}
