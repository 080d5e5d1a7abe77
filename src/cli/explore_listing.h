/* Writes members as the search finds them, for --members and --dot. */
#pragma once

#include "explore_summary.h"

#include <steq.h>

typedef struct Listing Listing;

Listing *listing_new(const Args *args, const Job *job, GError **error);
void listing_free(Listing *listing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Listing, listing_free)

/* Runs the search, with the listing as its visitor if anything is to be written. */
bool listing_run(Listing *listing, SteqSearch *search, GError **error);

/* The first few members of a small tree that is scored by its own priors; otherwise none. */
const GPtrArray *listing_first_members(const Listing *listing);

/* After Ctrl-C, a file of members is dropped rather than left half written. */
bool listing_finish(Listing *listing, const SteqSearch *search, SteqClass which, GError **error);
