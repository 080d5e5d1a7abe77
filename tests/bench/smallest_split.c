/* Searches every staged tree on some atoms for a class that the moves leave in pieces.
 *
 *     smallest_split ATOMS [MOST_STAGES]
 *
 * Moves bring any two trees of one model to the same stages, in such a way that no label has the
 * same multiset of atoms as a stage. We call such trees reduced. A class can therefore be in pieces
 * only if two reduced trees have the same leaf monomials, and whole swaps and exchanges do not join
 * them. This program looks for such trees. It tries no resizes, so confirm what it finds with
 * 'steq explore'.
 *
 * Up to exchanges, a tree is its flow: how many situations it has at each site, where a site is a
 * stage together with the monomial of a path. So we list the flows that end in the leaves of each
 * tree, and see whether swaps connect them.
 *
 * It finds nothing on 9 atoms or fewer, and on 10 atoms one tree up to renaming. A tree may be
 * counted more than once, under different names for its labels.
 *
 * The program shares no code with the library, so that each is a check on the other. */

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  MAX_ATOMS = 16,
  MAX_STAGES = MAX_ATOMS - 1,
  MAX_LABELS = 2 * MAX_STAGES,
  MAX_VERTICES = MAX_LABELS + 1,
  MAX_PATHS = 128,
  MAX_SITES = 128,
  MAX_FLOWS = 4096,
  SLOT_BITS = 9,
  N_SLOTS = 1 << SLOT_BITS,
  NONE = -1,
};

/* A monomial holds each label's exponent in a field of bits, so a product is a sum. */
typedef uint64_t Monomial;

/* A multiset of atoms holds each atom's multiplicity in four bits, so a union is a sum. */
typedef uint64_t Atoms;

/* The atoms below a vertex are consecutive. */
typedef struct {
  int parent;
  int label;
  int first_atom;
  int n_atoms;
} Vertex;

typedef struct {
  int stage;
  int n_edges;
  int n_inner_edges;
  Atoms atoms;
} Label;

/* The labels of a stage are consecutive. */
typedef struct {
  int first_label;
  int n_labels;
  Atoms atoms;
} Stage;

/* Vertices are in breadth-first order, and stages in order of their first situation. */
typedef struct {
  int n_vertices;
  int n_labels;
  int n_stages;
  Vertex vertices[MAX_VERTICES];
  Label labels[MAX_LABELS];
  Stage stages[MAX_STAGES];
} Tree;

/* A path stands for all the vertices that have one monomial. */
typedef struct {
  Monomial monomial;
  uint32_t labels; /* Each label that divides the monomial has a bit here. */
  int n_leaves;
} Path;

/* A site is a place for situations of one stage. Its path and its children are indices of paths. */
typedef struct {
  Monomial monomial;
  int stage;
  int path;
  int children[MAX_ATOMS];
} Site;

typedef struct {
  int8_t n_situations[MAX_SITES];
} Flow;

/* A class holds the trees that have the same stages and leaf monomials as one tree. */
typedef struct {
  const Tree *tree;
  Monomial unit[MAX_LABELS];
  Monomial field[MAX_LABELS];

  int n_paths;
  Path paths[MAX_PATHS];
  int8_t slots[N_SLOTS]; /* This hash table leads from monomials to paths. */

  int n_sites;
  Site sites[MAX_SITES];

  int n_flows;
  Flow flows[MAX_FLOWS];
  int piece_of[MAX_FLOWS];
} Class;

typedef struct {
  int most_stages;
  Tree tree;
  Class class;

  long long n_trees;
  long long n_reduced;
  long long n_in_pieces;

  /* Examples are told apart by their numbers of stages, labels and pieces. */
  bool shown[MAX_STAGES + 1][MAX_LABELS + 1][MAX_FLOWS + 1];
} Search;

/* Stops the program at a full table, since a search that left something out would prove nothing. */
static void require_room(int used, int room, const char *what) {
  if (used < room) return;

  fprintf(stderr, "smallest_split: a class has more than %d %s\n", room, what);
  exit(EXIT_FAILURE);
}

/* ---- The sites that the leaves allow ---- */

/* Gives each label a field of the monomials. An exponent is at most the number of edges with that
 * label, and one more in a monomial that we only look up. So one bit for each edge and each label
 * is enough, which makes at most 60. */
static void lay_out_monomials(Class *class) {
  Monomial unit = 1;

  for (int label = 0; label < class->tree->n_labels; label++) {
    Monomial next_unit = unit << (class->tree->labels[label].n_edges + 1);
    class->unit[label] = unit;
    class->field[label] = next_unit - unit;
    unit = next_unit;
  }
}

/* Returns the slot that holds a monomial, or else the empty slot where it belongs. */
static int slot_of(const Class *class, Monomial monomial) {
  int slot = (int)(monomial * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SLOT_BITS));

  while (class->slots[slot] != NONE && class->paths[class->slots[slot]].monomial != monomial)
    slot = (slot + 1) % N_SLOTS;

  return slot;
}

/* Returns the index of the path with this monomial, which is added if it is new. */
static int add_path(Class *class, Monomial monomial, uint32_t labels) {
  int slot = slot_of(class, monomial);

  if (class->slots[slot] == NONE) {
    require_room(class->n_paths, MAX_PATHS, "monomials");
    class->paths[class->n_paths] = (Path){.monomial = monomial, .labels = labels};
    class->slots[slot] = (int8_t)(class->n_paths);
    class->n_paths++;
  }

  return class->slots[slot];
}

static void add_leaves(Class *class) {
  Monomial monomials[MAX_VERTICES] = {0};
  uint32_t labels[MAX_VERTICES] = {0};

  for (int v = 1; v < class->tree->n_vertices; v++) {
    const Vertex *vertex = &class->tree->vertices[v];
    monomials[v] = monomials[vertex->parent] + class->unit[vertex->label];
    labels[v] = labels[vertex->parent] | UINT32_C(1) << vertex->label;
    if (vertex->n_atoms > 1) continue;

    int path = add_path(class, monomials[v], labels[v]);
    class->paths[path].n_leaves++;
  }
}

/* Adds the site from which a label leads to the path 'child', if all its other children are earlier
 * paths. Each site is thus added once, by its last child. */
static void add_site_above(Class *class, int child, int label) {
  require_room(class->n_sites, MAX_SITES, "sites");
  Site *site = &class->sites[class->n_sites];
  site->monomial = class->paths[child].monomial - class->unit[label];
  site->stage = class->tree->labels[label].stage;

  const Stage *stage = &class->tree->stages[site->stage];
  for (int i = 0; i < stage->n_labels; i++) {
    int slot = slot_of(class, site->monomial + class->unit[stage->first_label + i]);
    if (class->slots[slot] == NONE || class->slots[slot] > child) return;
    site->children[i] = (int)class->slots[slot];
  }

  uint32_t labels = class->paths[child].labels;
  if ((site->monomial & class->field[label]) == 0) labels -= UINT32_C(1) << label;

  site->path = add_path(class, site->monomial, labels);
  class->n_sites++;
}

/* Finds, from the leaves upwards, every site that a tree with the leaves of this one could use. */
static void find_sites(Class *class, const Tree *tree) {
  class->tree = tree;
  class->n_paths = 0;
  class->n_sites = 0;
  memset(class->slots, NONE, sizeof class->slots);

  lay_out_monomials(class);
  add_leaves(class);

  for (int path = 0; path < class->n_paths; path++)
    for (uint32_t rest = class->paths[path].labels; rest != 0; rest &= rest - 1)
      add_site_above(class, path, __builtin_ctz(rest));
}

/* Says whether two sites share a path. If none do, the root determines the whole flow. */
static bool has_choice(const Class *class) {
  bool taken[MAX_PATHS] = {false};

  for (int s = 0; s < class->n_sites; s++) {
    if (taken[class->sites[s].path]) return true;
    taken[class->sites[s].path] = true;
  }

  return false;
}

/* ---- The flows ---- */

static int compare_sites(const void *a, const void *b) {
  Monomial first = ((const Site *)a)->monomial;
  Monomial second = ((const Site *)b)->monomial;

  return (first > second) - (first < second);
}

/* Turns 'count' open vertices into situations at a site, or back again if 'count' is negative. */
static void place_situations(const Class *class, const Site *site, int count, int *open) {
  open[site->path] -= count;

  for (int i = 0; i < class->tree->stages[site->stage].n_labels; i++)
    open[site->children[i]] += count;
}

static void keep_if_complete(Class *class, const Flow *flow, const int *open) {
  for (int path = 0; path < class->n_paths; path++)
    if (open[path] != 0) return;

  require_room(class->n_flows, MAX_FLOWS, "flows");
  class->flows[class->n_flows] = *flow;
  class->n_flows++;
}

/* Lists, in lexicographic order, the flows that agree with 'flow' on the sites before 's'. For each
 * path, 'open' counts the vertices that those sites make, less the leaves and the situations that
 * they have to be. It is the same on return. */
static void extend_flow(Class *class, Flow *flow, int s, int *open) {
  if (s == class->n_sites) {
    keep_if_complete(class, flow, open);
    return;
  }

  const Site *site = &class->sites[s];
  int most = open[site->path];
  if (most < 0) return;

  /* The last site of a path has to take all that the others left. */
  bool is_last = s + 1 == class->n_sites || class->sites[s + 1].path != site->path;
  int least = is_last ? most : 0;

  for (int count = least; count <= most; count++) {
    flow->n_situations[s] = (int8_t)count;
    place_situations(class, site, count, open);
    extend_flow(class, flow, s + 1, open);
    place_situations(class, site, -count, open);
  }
}

static void list_flows(Class *class) {
  /* A product is a greater number than its factors, so this puts every site after those above it.
   * The first site is then at the root. */
  qsort(class->sites, (size_t)(class->n_sites), sizeof(Site), compare_sites);

  int open[MAX_PATHS] = {0};
  for (int path = 0; path < class->n_paths; path++) open[path] = -class->paths[path].n_leaves;
  open[class->sites[0].path]++;

  Flow flow = {{0}};
  class->n_flows = 0;
  extend_flow(class, &flow, 0, open);
}

/* ---- The pieces ---- */

static int find_site(const Class *class, int path, int stage) {
  for (int s = 0; s < class->n_sites; s++)
    if (class->sites[s].path == path && class->sites[s].stage == stage) return s;

  return NONE;
}

/* Adds 'count' twins to a flow, each a situation at the site 'top' with all its children in the
 * stage 'below'. Returns false, and leaves the flow spoilt, if that gives no flow. */
static bool add_twins(const Class *class, Flow *flow, int top, int below, int count) {
  const Site *site = &class->sites[top];

  flow->n_situations[top] = (int8_t)(flow->n_situations[top] + count);
  if (flow->n_situations[top] < 0) return false;

  for (int i = 0; i < class->tree->stages[site->stage].n_labels; i++) {
    int child = find_site(class, site->children[i], below);
    if (child == NONE) return false;

    flow->n_situations[child] = (int8_t)(flow->n_situations[child] + count);
    if (flow->n_situations[child] < 0) return false;
  }

  return true;
}

static int compare_flows(const void *a, const void *b) { return memcmp(a, b, sizeof(Flow)); }

/* Returns the flow that a swap makes of flow 'f' by moving a situation from the site 'from' to the
 * site 'to' of the same path, or NONE if there is no such swap. */
static int swap(const Class *class, int f, int from, int to) {
  Flow flow = class->flows[f];
  if (!add_twins(class, &flow, from, class->sites[to].stage, -1)) return NONE;
  if (!add_twins(class, &flow, to, class->sites[from].stage, 1)) return NONE;

  const Flow *found =
      bsearch(&flow, class->flows, (size_t)(class->n_flows), sizeof(Flow), compare_flows);

  /* A swap keeps the leaves, so the list of flows is wrong if it lacks the result. */
  if (found == NULL) abort();

  return (int)(found - class->flows);
}

/* Puts flow 'f', and all that swaps reach from it, in one piece. */
static void fill_piece(Class *class, int f, int piece) {
  class->piece_of[f] = piece;

  for (int from = 0; from < class->n_sites; from++) {
    if (class->flows[f].n_situations[from] == 0) continue;

    for (int to = 0; to < class->n_sites; to++) {
      if (to == from || class->sites[to].path != class->sites[from].path) continue;

      int next = swap(class, f, from, to);
      if (next != NONE && class->piece_of[next] == NONE) fill_piece(class, next, piece);
    }
  }
}

/* Returns the number of pieces in the class of a tree. If there are several, 'class' is left with
 * their flows, and numbers the pieces in order of their first flow. */
static int count_pieces(Class *class, const Tree *tree) {
  find_sites(class, tree);
  if (!has_choice(class)) return 1;

  list_flows(class);
  for (int f = 0; f < class->n_flows; f++) class->piece_of[f] = NONE;

  int n_pieces = 0;
  for (int f = 0; f < class->n_flows; f++) {
    if (class->piece_of[f] != NONE) continue;

    fill_piece(class, f, n_pieces);
    n_pieces++;
  }

  return n_pieces;
}

/* ---- The examples ---- */

/* Takes one situation on a path out of a flow. Returns its site, or NONE if none is left. */
static int take_situation(const Class *class, Flow *flow, int path) {
  for (int s = 0; s < class->n_sites; s++) {
    if (class->sites[s].path != path || flow->n_situations[s] == 0) continue;

    flow->n_situations[s]--;
    return s;
  }

  return NONE;
}

/* Prints the polynomial of a situation at site 's', and takes the situations below it out of
 * 'rest'. Which vertex of a path gets which of them is only a matter of exchanges. */
static void print_situation(const Class *class, Flow *rest, int s) {
  const Site *site = &class->sites[s];

  for (int i = 0; i < class->tree->stages[site->stage].n_labels; i++) {
    printf("%s%c%d", i > 0 ? " + " : "", 'a' + site->stage, i);

    int child = take_situation(class, rest, site->children[i]);
    if (child == NONE) continue;

    printf("*(");
    print_situation(class, rest, child);
    printf(")");
  }
}

/* Prints one tree from each piece. */
static void print_example(const Class *class, int n_pieces) {
  printf("%d stages, %d labels, %d flows in %d pieces:\n", class->tree->n_stages,
         class->tree->n_labels, class->n_flows, n_pieces);

  int piece = 0;
  for (int f = 0; f < class->n_flows; f++) {
    if (class->piece_of[f] != piece) continue;

    Flow rest = class->flows[f];
    int root = take_situation(class, &rest, class->sites[0].path);
    printf("  ");
    print_situation(class, &rest, root);
    printf("\n");

    piece++;
  }

  fflush(stdout);
}

/* ---- The trees ---- */

static bool is_reduced(const Tree *tree) {
  for (int stage = 0; stage < tree->n_stages; stage++)
    for (int label = 0; label < tree->n_labels; label++)
      if (tree->labels[label].atoms == tree->stages[stage].atoms) return false;

  return true;
}

static void examine_tree(Search *search) {
  const Tree *tree = &search->tree;

  search->n_trees++;
  if (!is_reduced(tree)) return;

  search->n_reduced++;
  int n_pieces = count_pieces(&search->class, tree);
  if (n_pieces == 1) return;

  search->n_in_pieces++;
  bool *shown = &search->shown[tree->n_stages][tree->n_labels][n_pieces];
  if (!*shown) print_example(&search->class, n_pieces);
  *shown = true;
}

static Atoms atoms_below(const Vertex *vertex) {
  Atoms atoms = 0;
  for (int i = 0; i < vertex->n_atoms; i++) atoms += UINT64_C(1) << 4 * (vertex->first_atom + i);

  return atoms;
}

/* Makes vertex 'v' a situation, whose children have 'sizes' atoms. */
static void add_floret(Tree *tree, int v, Stage *stage, const int *sizes) {
  stage->atoms += atoms_below(&tree->vertices[v]);

  int first_atom = tree->vertices[v].first_atom;
  for (int i = 0; i < stage->n_labels; i++) {
    Vertex child = {v, stage->first_label + i, first_atom, sizes[i]};
    tree->vertices[tree->n_vertices] = child;
    tree->n_vertices++;
    first_atom += child.n_atoms;

    Label *label = &tree->labels[child.label];
    label->n_edges++;
    label->n_inner_edges += child.n_atoms > 1;
    label->atoms += atoms_below(&child);
  }
}

/* Undoes the latest add_floret. */
static void remove_floret(Tree *tree, int v, Stage *stage) {
  stage->atoms -= atoms_below(&tree->vertices[v]);

  for (int i = 0; i < stage->n_labels; i++) {
    tree->n_vertices--;
    const Vertex *child = &tree->vertices[tree->n_vertices];

    Label *label = &tree->labels[child->label];
    label->n_edges--;
    label->n_inner_edges -= child->n_atoms > 1;
    label->atoms -= atoms_below(child);
  }
}

static Stage *add_stage(Tree *tree, int n_labels) {
  Stage *stage = &tree->stages[tree->n_stages];
  *stage = (Stage){.first_label = tree->n_labels, .n_labels = n_labels};

  for (int i = 0; i < n_labels; i++)
    tree->labels[stage->first_label + i] = (Label){.stage = tree->n_stages};

  tree->n_labels += n_labels;
  tree->n_stages++;
  return stage;
}

/* Undoes the latest add_stage. */
static void remove_stage(Tree *tree) {
  tree->n_stages--;
  tree->n_labels -= tree->stages[tree->n_stages].n_labels;
}

/* Says whether label 'i' of a stage and the one before it have so far led only to leaves. If so,
 * trading their names changes nothing in the tree as yet, and we lose no tree by giving the larger
 * child to the earlier label. */
static bool is_like_previous(const Tree *tree, const Stage *stage, int i) {
  const Label *labels = &tree->labels[stage->first_label];

  return i > 0 && labels[i - 1].n_inner_edges == 0 && labels[i].n_inner_edges == 0;
}

static void grow_tree(Search *search, int v);

/* Makes vertex 'v' a situation of a stage in every way, and grows each result. The children before
 * 'i' already have their 'sizes', and the others share 'n_left' atoms. */
static void share_atoms(Search *search, int v, Stage *stage, int *sizes, int i, int n_left) {
  Tree *tree = &search->tree;

  if (i == stage->n_labels) {
    add_floret(tree, v, stage, sizes);
    grow_tree(search, v + 1);
    remove_floret(tree, v, stage);
    return;
  }

  int n_later = stage->n_labels - i - 1;
  int least = n_later == 0 ? n_left : 1;
  int most = n_left - n_later;
  if (is_like_previous(tree, stage, i) && most > sizes[i - 1]) most = sizes[i - 1];

  for (int size = least; size <= most; size++) {
    sizes[i] = size;
    share_atoms(search, v, stage, sizes, i + 1, n_left - size);
  }
}

/* Examines every way to complete the tree, at least once up to renaming. On entry, the vertices
 * before 'v' are leaves or have their florets, and the others have none. The tree is the same on
 * return. */
static void grow_tree(Search *search, int v) {
  Tree *tree = &search->tree;

  while (v < tree->n_vertices && tree->vertices[v].n_atoms == 1) v++;
  if (v == tree->n_vertices) {
    examine_tree(search);
    return;
  }

  int n_atoms = tree->vertices[v].n_atoms;
  int sizes[MAX_ATOMS] = {0};

  for (int stage = 0; stage < tree->n_stages; stage++)
    share_atoms(search, v, &tree->stages[stage], sizes, 0, n_atoms);

  if (tree->n_stages == search->most_stages) return;

  for (int n_labels = 2; n_labels <= n_atoms; n_labels++) {
    Stage *stage = add_stage(tree, n_labels);
    share_atoms(search, v, stage, sizes, 0, n_atoms);
    remove_stage(tree);
  }
}

/* Returns the number that a text spells, or NONE unless it is from 'least' to 'most'. */
static int parse_number(const char *text, int least, int most) {
  char *end = NULL;
  long number = strtol(text, &end, 10);

  return *end == '\0' && number >= least && number <= most ? (int)number : NONE;
}

int main(int argc, char **argv) {
  int n_atoms = argc > 1 ? parse_number(argv[1], 2, MAX_ATOMS) : NONE;
  int most_stages = argc > 2 ? parse_number(argv[2], 1, MAX_STAGES) : MAX_STAGES;
  if (argc > 3 || n_atoms == NONE || most_stages == NONE) {
    fprintf(stderr,
            "Usage: smallest_split ATOMS [MOST_STAGES], with 2 to %d atoms and 1 to %d stages\n",
            MAX_ATOMS, MAX_STAGES);
    return EXIT_FAILURE;
  }

  /* The tables are too large for some stacks. */
  static Search search;
  search.most_stages = most_stages;
  search.tree.vertices[0] = (Vertex){.parent = NONE, .label = NONE, .n_atoms = n_atoms};
  search.tree.n_vertices = 1;

  grow_tree(&search, 0);

  printf(
      "%d atoms: %lld trees examined, %lld of them reduced, %lld of those in classes in pieces\n",
      n_atoms, search.n_trees, search.n_reduced, search.n_in_pieces);
  return EXIT_SUCCESS;
}
