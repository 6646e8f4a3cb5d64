/* The keys: one table for what they do and for the list that the window shows. */
#pragma once

#include "output/view/state.h"

/* Keys that type nothing. Any other is the character that it types, so that it works on every layout. */
enum {
    KEY_LEFT = 0x100,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_ESCAPE,
    KEY_F1,
    KEY_SHIFT = 0x200, /* Added to one of those. */
};

typedef struct {
    const char *keys;
    const char *meaning;
    struct {
        int key;
        Action action;
    } bindings[4];
} KeyGroup;

/* Ends with a NULL. */
extern const KeyGroup key_groups[];

Action key_action(int key);
