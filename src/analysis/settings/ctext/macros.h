/* Defining and replacing macros. */
#pragma once

#include "analysis/settings/ctext/ctext.h"

/* Of the definitions of one name, and of the branches of one #if, that are told apart. More are in doubt. */
#define ALTERNATIVE_LIMIT 256

/* Takes what follows the word of a #define or an #undef. */
bool macro_define(CText *text, TokenRange line, bool undefines, bool is_given);

/* What last defined or undefined the name, but for the branches that this one excludes. NULL if nothing did.
 */
Macro *macro_find(CText *text, Slice name, uint32_t viewpoint);

/* NULL unless the name is defined just once, and never undefined. */
Macro *macro_only_definition(const CText *text, Slice name);

typedef enum { AS_DEFINED_SO_FAR, AS_DEFINED_ONCE } MacroChoice;

/* Adds the tokens with their macros replaced. */
bool macros_replace(CText *text, TokenRange tokens, MacroChoice choice, TokenList *replaced);

/* Adds the statements that stand for macros which are not used (see CText). */
bool macros_add_unused(CText *text);
