#include "formats/input.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

enum { BLOCK_BYTES = 1 << 16 };

struct Input {
  char *name;
  FILE *file;
  const char *encoding; /* NULL for 8-bit text */
  bool guessed;
  GString *raw; /* read, but not handed out yet */
};

static bool fill(Input *input, GError **error) {
  gsize held = input->raw->len;
  g_string_set_size(input->raw, held + BLOCK_BYTES);
  g_string_truncate(input->raw, held + fread(input->raw->str + held, 1, BLOCK_BYTES, input->file));
  return !ferror(input->file) ||
         FAIL(error, IO, "%s: cannot read: %s", input->name, g_strerror(errno));
}

/* UTF-16 without a mark shows by its zero bytes, all on one side. */
static const char *unmarked_encoding(const GString *raw) {
  gsize zeros[2] = {0, 0}, length = MIN(raw->len, 400);
  for (gsize i = 0; i < length; i++) zeros[i % 2] += raw->str[i] == '\0';
  if (length < 4 || g_str_has_prefix(raw->str, "PK\3\4") || MAX(zeros[0], zeros[1]) < length / 4 ||
      MIN(zeros[0], zeros[1]) > length / 40)
    return NULL;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static void detect_encoding(Input *input) {
  static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
  } marks[] = {{"\xEF\xBB\xBF", 3, NULL},
               {"\xFF\xFE\0\0", 4, "UTF-32LE"},
               {"\0\0\xFE\xFF", 4, "UTF-32BE"},
               {"\xFF\xFE", 2, "UTF-16LE"},
               {"\xFE\xFF", 2, "UTF-16BE"}};
  for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
    if (input->raw->len < marks[i].length ||
        memcmp(input->raw->str, marks[i].mark, marks[i].length) != 0)
      continue;
    g_string_erase(input->raw, 0, (gssize)marks[i].length);
    input->encoding = marks[i].encoding;
    return;
  }
  input->encoding = unmarked_encoding(input->raw);
}

static Input *input_new(FILE *file, const char *name, GError **error) {
  if (!file) return FAIL_NULL(error, IO, "%s: cannot read: %s", name, g_strerror(errno));
  g_autoptr(Input) input = g_new0(Input, 1);
  *input = (Input){.name = g_utf8_make_valid(name, -1), .file = file, .raw = g_string_new(NULL)};
  if (!fill(input, error)) return NULL;
  detect_encoding(input);
  return g_steal_pointer(&input);
}

Input *input_open(const char *path, GError **error) {
  if (strcmp(path, "-") == 0) return input_new(stdin, "standard input", error);
  return input_new(fopen(path, "rbe"), path, error);
}

Input *input_from_memory(const char *bytes, gsize length, const char *name, GError **error) {
  return input_new(fmemopen((void *)(length ? bytes : ""), length, "rb"), name, error);
}

void input_free(Input *input) {
  if (input->file != stdin) fclose(input->file);
  g_string_free(input->raw, TRUE);
  g_free(input->name);
  g_free(input);
}

const char *input_name(const Input *input) { return input->name; }

bool input_starts_with(const Input *input, const char *magic) {
  return g_str_has_prefix(input->raw->str, magic);
}

bool input_read_block(Input *input, GString *block, GError **error) {
  if (!fill(input, error)) return false;
  g_string_truncate(block, 0);
  gsize used = input->raw->len, length = 0;
  if (!input->encoding) {
    g_string_append_len(block, input->raw->str, (gssize)used);
  } else if (used > 0) {
    /* A character cut by the block's end stays behind for the next one. */
    g_autofree char *text =
        g_convert(input->raw->str, (gssize)used, "UTF-8", input->encoding, &used, &length, NULL);
    if (!text || used == 0)
      return FAIL(error, INPUT, "%s: the file starts as %s, but is damaged or cut short",
                  input->name, input->encoding);
    g_string_append_len(block, text, (gssize)length);
  }
  g_string_erase(input->raw, 0, (gssize)used);
  return true;
}

GString *input_read_bytes(Input *input, GError **error) {
  struct stat status;
  bool too_large =
      fstat(fileno(input->file), &status) == 0 && status.st_size > MAX_FILE_BYTES - 2 * BLOCK_BYTES;
  g_autoptr(GString) all = g_string_new(NULL);
  g_autoptr(GString) block = g_string_new(NULL);
  while (!too_large) {
    if (!input_read_block(input, block, error)) return NULL;
    if (block->len == 0) return g_steal_pointer(&all);
    too_large = all->len + block->len >= MAX_FILE_BYTES;
    if (!too_large) g_string_append_len(all, block->str, (gssize)block->len);
  }
  return FAIL_NULL(error, LIMIT, "%s: the file is larger than the limit of 1 GiB", input->name);
}

int input_line_of(const char *text, const char *at) {
  int line = 1;
  for (; text < at; text++) line += *text == '\n';
  return line;
}

char *input_decode(const char *bytes, gsize length) {
  if (memchr(bytes, '\0', length)) return NULL;
  if (g_utf8_validate_len(bytes, length, NULL)) return g_strndup(bytes, length);
  return g_convert(bytes, (gssize)length, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
}

/* A file with both UTF-8 and other bytes beyond ASCII is damaged, not Windows-1252. */
static bool has_utf8_sequence(const GString *text) {
  for (gsize i = 0; i < text->len; i++)
    if ((guchar)text->str[i] >= 0xC2 &&
        g_utf8_get_char_validated(text->str + i, (gssize)(text->len - i)) < (gunichar)-2)
      return true;
  return false;
}

bool input_guessed_encoding(const Input *input) { return input->guessed; }

GString *input_read_text(Input *input, GError **error) {
  g_autoptr(GString) text = input_read_bytes(input, error);
  if (!text) return NULL;
  const char *invalid;
  if (!g_utf8_validate_len(text->str, text->len, &invalid)) {
    input->guessed = true;
    g_autofree char *decoded = has_utf8_sequence(text) ? NULL : input_decode(text->str, text->len);
    if (!decoded)
      return FAIL_NULL(error, INPUT, "%s:%d: this is not text in UTF-8, UTF-16 or Windows-1252",
                       input->name, input_line_of(text->str, invalid));
    g_string_assign(text, decoded);
  }
  if (text->str[strspn(text->str, " \t\r\n")] == '\0')
    return FAIL_NULL(error, INPUT, "%s: the file is empty", input->name);
  return g_steal_pointer(&text);
}
