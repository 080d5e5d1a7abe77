/* Nested polynomials: t0 + t1*(p1 + p2). The text is parsed into sums, which are then grown into
 * a tree; a product of sums hangs the later sum from every leaf of the earlier. */
#include "formats/formats.h"
#include "model/builder.h"

enum { MAX_GROWTH_DEPTH = 3 * MAX_DEPTH };

/* A factor of a term: a symbol, or a bracketed sum. */
typedef struct {
  const char *symbol, *label; /* the symbol is the label with its @tag, if any */
  int line;
  int first_term; /* of a sum: the first factor of its first term */
  int next_factor;
  int next_term; /* on a term's first factor */
} Factor;

typedef struct {
  Builder *builder;
  const char *text, *at;
  int line;
  GArray *factors;
  GPtrArray *symbols; /* by draft */
  GError **error;
} Parser;

bool poly_is_symbol_char(char c) {
  return g_ascii_isalnum(c) || (guchar)c >= 0x80 || (c && strchr("_.'{}\\", c));
}

static char peek(Parser *parser) {
  for (;; parser->at++) {
    if (*parser->at == '#') parser->at += strcspn(parser->at, "\n");
    if (!g_ascii_isspace(*parser->at)) return *parser->at;
    parser->line += *parser->at == '\n';
  }
}

static int fail(const Parser *parser, const char *cause) {
  const char *start = parser->at;
  while (start > parser->text && start[-1] != '\n') start--;
  SET_ERROR(parser->error, INPUT, "%s:%d:%td: %s%s", parser->builder->source, parser->line,
            parser->at - start + 1, *parser->at ? "" : "the file ends too early: ", cause);
  return -1;
}

static Factor *factor_at(const Parser *parser, int i) { return &AT(parser->factors, Factor, i); }

static int add_factor(Parser *parser, const char *symbol, const char *label, int first_term) {
  if (parser->factors->len > 2 * MAX_NODES)
    return fail(parser, "the polynomial has more factors than the limit");
  PUSH(parser->factors, Factor, builder_text(parser->builder, symbol),
       builder_text(parser->builder, label), parser->line, first_term, -1, -1);
  return LENGTH(parser->factors) - 1;
}

static int parse_symbol(Parser *parser) {
  g_autoptr(GString) label = g_string_new(NULL);
  if (*parser->at == '"') {
    for (parser->at++; *parser->at != '"'; parser->at++) {
      bool escaped = *parser->at == '\\';
      parser->at += escaped;
      if (!*parser->at) return fail(parser, "a quotation is not closed");
      parser->line += *parser->at == '\n';
      g_string_append_c(label, escaped && *parser->at == 'n' ? '\n' : *parser->at);
    }
    parser->at++;
  } else {
    if (g_ascii_isdigit(*parser->at))
      return fail(
          parser,
          "a staged tree's polynomial has no coefficients; quote a label that starts with a digit");
    while (poly_is_symbol_char(*parser->at)) g_string_append_c(label, *parser->at++);
  }
  const char *tag = parser->at;
  if (*tag == '@') parser->at += 1 + strspn(tag + 1, "0123456789");
  g_autofree char *symbol = g_strdup_printf("%s%.*s", label->str, (int)(parser->at - tag), tag);
  return add_factor(parser, symbol, label->str, -1);
}

static int parse_sum(Parser *parser, int depth);

static int parse_factor(Parser *parser, int depth) {
  char next = peek(parser);
  if (next == '"' || poly_is_symbol_char(next)) return parse_symbol(parser);
  if (next != '(') return fail(parser, "expected a label or '('");
  if (depth >= MAX_DEPTH)
    return fail(parser, "the brackets nest deeper than the limit of 2,000 levels");
  parser->at++;
  int first_term = parse_sum(parser, depth + 1);
  if (first_term < 0) return -1;
  if (peek(parser) != ')') return fail(parser, "expected '+' or ')'");
  parser->at++;
  return add_factor(parser, NULL, NULL, first_term);
}

/* Chains a term's symbols first and its sums after them, so that (a + b)*c is c*(a + b). */
static int parse_term(Parser *parser, int depth) {
  int first[2] = {-1, -1}, last[2] = {-1, -1};
  for (bool more = true; more;) {
    int factor = parse_factor(parser, depth);
    if (factor < 0) return -1;
    int is_sum = factor_at(parser, factor)->symbol == NULL;
    *(last[is_sum] < 0 ? &first[is_sum] : &factor_at(parser, last[is_sum])->next_factor) = factor;
    last[is_sum] = factor;
    char next = peek(parser);
    more = next == '*' || next == '(' || next == '"' || poly_is_symbol_char(next);
    parser->at += next == '*';
  }
  if (last[0] < 0) return first[1];
  factor_at(parser, last[0])->next_factor = first[1];
  return first[0];
}

static int parse_sum(Parser *parser, int depth) {
  int first = parse_term(parser, depth);
  for (int last = first; last >= 0 && peek(parser) == '+';) {
    parser->at++;
    int term = parse_term(parser, depth);
    if (term < 0) return -1;
    last = factor_at(parser, last)->next_term = term;
  }
  return first;
}

/* Factors that wait to be multiplied in at the leaves. */
typedef struct Pending {
  int factor;
  const struct Pending *then;
} Pending;

static bool grow(Parser *parser, int node, int factor, const Pending *pending, int depth) {
  if (depth > MAX_GROWTH_DEPTH)
    return builder_fail(parser->builder, node, parser->error,
                        "the products nest deeper than the limit");
  while (factor >= 0 || pending) {
    if (factor < 0) {
      factor = pending->factor;
      pending = pending->then;
    }
    const Factor *own = factor_at(parser, factor);
    if (!own->symbol) {
      Pending rest = {own->next_factor, pending};
      for (int term = own->first_term; term >= 0; term = factor_at(parser, term)->next_term)
        if (!grow(parser, node, term, rest.factor < 0 ? pending : &rest, depth + 1)) return false;
      return true;
    }
    node = builder_add(parser->builder, node, own->label, own->line, parser->error);
    if (node < 0) return false;
    g_ptr_array_add(parser->symbols, (gpointer)own->symbol);
    factor = own->next_factor;
  }
  return true;
}

static void name_atom(const Parser *parser, int leaf, GPtrArray *symbols) {
  Builder *builder = parser->builder;
  for (int node = leaf; node > 0; node = builder_draft(builder, node)->parent)
    g_ptr_array_add(symbols, parser->symbols->pdata[node]);
  g_ptr_array_sort(symbols, compare_texts);
  g_ptr_array_add(symbols, NULL);
  g_autofree char *name = g_strjoinv("*", (char **)symbols->pdata);
  builder_draft(builder, leaf)->atom = atoms_extend(builder->atoms, -1, NULL, name);
}

/* Florets with the same symbols are one stage, which gets a name once it has two. */
static void join_stage(const Parser *parser, int node, GHashTable *first_with, int *stages,
                       GPtrArray *symbols) {
  Builder *builder = parser->builder;
  FOR_DRAFT_CHILDREN(child, builder, node) {
    g_ptr_array_add(symbols, parser->symbols->pdata[child]);
  }
  g_ptr_array_sort(symbols, compare_texts);
  g_autoptr(GBytes) key = g_bytes_new(symbols->pdata, symbols->len * sizeof(gpointer));
  int first = table_get(first_with, key);
  if (first < 0) {
    table_put(first_with, g_steal_pointer(&key), node);
    return;
  }
  if (!builder_draft(builder, first)->stage) {
    g_autofree char *name = g_strdup_printf("u%d", ++*stages);
    builder_draft(builder, first)->stage = builder_text(builder, name);
  }
  builder_draft(builder, node)->stage = builder_draft(builder, first)->stage;
}

/* A product of sums can spell out far more text than the file holds. */
static bool check_name_sizes(const Parser *parser) {
  const Builder *builder = parser->builder;
  g_autofree gsize *bytes = g_new0(gsize, builder->drafts->len);
  gsize total = 0;
  for (int node = 1; node < LENGTH(builder->drafts); node++) {
    bytes[node] =
        bytes[builder_draft(builder, node)->parent] + strlen(parser->symbols->pdata[node]) + 1;
    if (builder_draft(builder, node)->children == 0) total += bytes[node];
  }
  return total <= MAX_FILE_BYTES ||
         FAIL(parser->error, LIMIT, "%s: the atoms' names come to more than the limit of 1 GiB",
              builder->source);
}

SteqTree *poly_read(const GString *text, const char *name, GError **error) {
  g_autoptr(Builder) builder = builder_new(name);
  g_autoptr(GArray) factors = ARRAY_OF(Factor);
  g_autoptr(GPtrArray) symbols = g_ptr_array_new();
  Parser parser = {builder, text->str, text->str, 1, factors, symbols, error};
  int first_term = parse_sum(&parser, 0);
  if (first_term >= 0 && peek(&parser))
    first_term = fail(&parser, "expected '+' or the end of the polynomial");
  int whole = first_term < 0 ? -1 : add_factor(&parser, NULL, NULL, first_term);
  g_ptr_array_add(symbols, NULL);
  if (whole < 0 || !grow(&parser, 0, whole, NULL, 0) || !check_name_sizes(&parser)) return NULL;

  g_autoptr(GHashTable) first_with =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr(GPtrArray) scratch = g_ptr_array_new();
  for (int node = 0, stages = 0; node < LENGTH(builder->drafts); node++) {
    g_ptr_array_set_size(scratch, 0);
    if (builder_draft(builder, node)->children == 0) name_atom(&parser, node, scratch);
    else join_stage(&parser, node, first_with, &stages, scratch);
  }
  return builder_finish(builder, error);
}
