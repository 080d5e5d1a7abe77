#include "formats/input.h"

#include "base/budget.h"
#include "formats/encoding.h"
#include "formats/gzip.h"

#include <errno.h>
#include <sys/stat.h>

enum { BLOCK_BYTES = 1 << 16 };

struct Input {
  char *name;
  FILE *file;
  Gzip *gzip;     /* or NULL */
  char *encoding; /* NULL for text that is handed out as it stands */
  gint64 lines_converted;
  bool guessed_encoding; /* the text was not UTF-8 */
  GString *raw;          /* read, but not handed out yet */
};

/* Appends up to one block of the file to `raw`. */
static bool fill(Input *input, GError **error) {
  gsize held = input->raw->len;
  g_string_set_size(input->raw, held + BLOCK_BYTES);
  char *room = input->raw->str + held;
  gssize added = input->gzip ? gzip_read(input->gzip, room, BLOCK_BYTES)
                             : (gssize)fread(room, 1, BLOCK_BYTES, input->file);
  g_string_truncate(input->raw, held + (gsize)MAX(added, 0));

  if (ferror(input->file))
    return FAIL(error, IO, "%s: cannot read: %s", input->name, g_strerror(errno));
  return added >= 0 || FAIL(error, INPUT, "%s: the gzip file is damaged or cut short", input->name);
}

static bool unpack(Input *input, GError **error) {
  if (input_starts_with(input, "\xFD"
                               "7zXZ") ||
      input_starts_with(input, "\x28\xB5\x2F\xFD") ||
      (input_starts_with(input, "BZh") && input->raw->len > 10 &&
       memcmp(input->raw->str + 4, "1AY&SY", 6) == 0))
    return FAIL(error, INPUT, "%s: of compressed files, only gzip can be read; unpack it first",
                input->name);
  if (!input_starts_with(input, GZIP_MAGIC)) return true;

  input->gzip = gzip_new(input->file, input->raw);
  g_string_truncate(input->raw, 0);
  return fill(input, error);
}

/* Takes over `file`. If that is NULL, errno says why. */
static Input *input_new(FILE *file, const char *name, GError **error) {
  if (!file) return FAIL_NULL(error, IO, "%s: cannot read: %s", name, g_strerror(errno));

  g_autoptr(Input) input = g_new0(Input, 1);
  input->name = g_utf8_make_valid(name, -1);
  input->file = file;
  input->raw = g_string_new(NULL);
  if (!fill(input, error) || !unpack(input, error)) return NULL;

  input->encoding = g_strdup(encoding_take_mark(input->raw));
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
  g_clear_pointer(&input->gzip, gzip_free);
  g_free(input->encoding);
  g_string_free(input->raw, TRUE);
  g_free(input->name);
  g_free(input);
}

const char *input_name(const Input *input) { return input->name; }

bool input_starts_with(const Input *input, const char *magic) {
  return g_str_has_prefix(input->raw->str, magic);
}

const GString *input_start(const Input *input) { return input->raw; }

bool input_set_encoding(Input *input, const char *encoding, GError **error) {
  if (!encoding_is_known(encoding))
    return FAIL(error, ARGUMENT, "%s: there is no encoding '%s'; 'iconv -l' lists them",
                input->name, encoding);

  if (!input->encoding) input->encoding = g_strdup(encoding);
  return true;
}

const char *input_encoding(const Input *input) { return input->encoding; }

static bool convert_block(Input *input, GString *block, GError **error) {
  bool is_converted = encoding_convert(input->raw, input->encoding, block);
  input->lines_converted += input_line_of(block->str, block->str + block->len) - 1;
  return is_converted || FAIL(error, INPUT,
                              "%s:%" G_GINT64_FORMAT
                              ": this is not text in %s: the file is damaged or cut short, or "
                              "has another encoding",
                              input->name, input->lines_converted + 1, input->encoding);
}

bool input_read_block(Input *input, GString *block, GError **error) {
  if (!fill(input, error)) return false;

  g_string_truncate(block, 0);
  if (input->raw->len == 0) return true;
  if (input->encoding) return convert_block(input, block, error);

  g_string_append_len(block, input->raw->str, (gssize)input->raw->len);
  g_string_truncate(input->raw, 0);
  return true;
}

static GString *refuse_size(const Input *input, GError **error) {
  return FAIL_NULL(error, LIMIT, "%s: the file is larger than the limit of 1 GiB", input->name);
}

GString *input_read_bytes(Input *input, GError **error) {
  /* A file on disk can be refused unread; a pipe shows its size only as it is read. */
  struct stat status;
  bool has_status = fstat(fileno(input->file), &status) == 0;
  if (has_status && status.st_size > MAX_FILE_BYTES - 2 * BLOCK_BYTES)
    return refuse_size(input, error);

  g_autoptr(GString) all = g_string_new(NULL);
  g_autoptr(GString) block = g_string_new(NULL);
  for (;;) {
    if (!input_read_block(input, block, error)) return NULL;
    if (block->len == 0) return g_steal_pointer(&all);

    if (all->len + block->len >= MAX_FILE_BYTES) return refuse_size(input, error);

    /* The text moves to twice the room, and may yet be decoded. */
    bool must_grow = all->len + block->len >= all->allocated_len;
    if (must_grow &&
        !memory_require(3.0 * (double)all->allocated_len, input->name, "the file", error))
      return NULL;
    g_string_append_len(all, block->str, (gssize)block->len);
  }
}

int input_line_of(const char *text, const char *at) {
  ASSERT(text <= at);

  int line = 1;
  for (const char *before = text; before < at; before++)
    if (*before == '\n') line++;
  return line;
}

char *input_decode(const char *bytes, gsize length) {
  if (memchr(bytes, '\0', length)) return NULL;
  if (g_utf8_validate_len(bytes, length, NULL)) return g_strndup(bytes, length);
  return g_convert(bytes, (gssize)length, "UTF-8", USUAL_CODE_PAGE, NULL, NULL, NULL);
}

bool input_guessed_encoding(const Input *input) { return input->guessed_encoding; }

GString *input_read_text(Input *input, GError **error) {
  g_autoptr(GString) text = input_read_bytes(input, error);
  if (!text) return NULL;

  const char *invalid;
  if (!g_utf8_validate_len(text->str, text->len, &invalid)) {
    input->guessed_encoding = true;

    /* A file with both UTF-8 and other bytes beyond ASCII is damaged, and in no code page. */
    g_autofree char *decoded = encoding_has_utf8(text) ? NULL : input_decode(text->str, text->len);
    if (!decoded)
      return FAIL_NULL(error, INPUT, "%s:%d: this is not text in UTF-8, UTF-16 or Windows-1252",
                       input->name, input_line_of(text->str, invalid));
    g_string_assign(text, decoded);
  }

  size_t leading_space = strspn(text->str, " \t\r\n");
  if (leading_space == text->len)
    return FAIL_NULL(error, INPUT, "%s: the file is empty", input->name);
  return g_steal_pointer(&text);
}
