/* Where each collection moved the words that it kept, so that a word can be followed through the
 * run in both directions. Collections are numbered from 0. */
#pragma once

#include <glib.h>

#include "firmware/word.h"

/* Of GArray, a collection each. */
typedef GPtrArray Relocations;

Relocations *relocations_create(void);
void relocations_add(Relocations *relocations, uint64_t collection, Address from, Address to);

/* A word's address after a collection, and before it. 0 stands for a word that does not exist. */
Address address_after(const Relocations *relocations, uint64_t collection, Address before);
Address address_before(const Relocations *relocations, uint64_t collection, Address after);
