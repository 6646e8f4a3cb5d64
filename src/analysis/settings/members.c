#include "analysis/settings/members.h"

#include <stdlib.h>

#define LEAST_COUNTS 3 /* Fewer are changes to a mode, and not one of their own. */
#define RIVAL_LIMIT 16
#define CALL_TOKEN_LIMIT 1024

static void refuse_for_obstacle(Setting *setting, const CText *text, const Number *number) {
    Error why;
    number_set_error(text, number, &why);
    setting_refuse(setting, setting->spot, "%s", why.message);
}

bool setting_take_tokens(Setting *setting, SettingsFile *file, TokenRange value, uint32_t viewpoint,
                         const VendorConstant *constants) {
    const Spot spot = setting->spot = ctext_value_spot(&file->text, value.at - 1, value.end);
    const bool is_list = value.end - value.at > 2 && token_is(value.at, "{") && token_is(value.end - 1, "}");
    double numbers[3];
    size_t count = 0;
    for (TokenRange rest = {value.at + is_list, value.end - is_list}; count == 0 || rest.at < rest.end;
         count++) {
        const TokenRange item = {rest.at, is_list && count < 2 ? tokens_find_stop(rest, ",") : rest.end};
        const bool ends_in_comma = is_list && item.end > item.at && token_is(item.end - 1, ",");
        Number number;
        if (!records_evaluate(&file->records, (TokenRange){item.at, item.end - ends_in_comma}, viewpoint,
                              constants, &number))
            return false;
        if (number.obstacle) {
            refuse_for_obstacle(setting, &file->text, &number);
            return true;
        }
        numbers[count] = trunc(number_value(number));
        rest.at = item.end + (item.end < rest.end);
    }
    setting_take_range(setting, numbers, count, spot);
    return true;
}

bool members_add_mode(SettingsFile *file, const Dialect *dialect, size_t number) {
    Group *group = &file->records.groups[number];
    const bool is_unused = group->first >= file->text.tokens.items + file->text.own_count;
    /* A macro's members are where it is used. */
    const Record *record = &file->records.records[group->record];
    const Token *place = record->name && group->first->is_of_macro ? record->name : group->first;
    group->is_mode = true;
    return settings_file_add(file,
                             (Candidate){dialect, record->name ? token_text(record->name) : slice_of(""),
                                         ctext_spot(&file->text, place), number, is_unused ? RANK_UNUSED : 0,
                                         group->first->branch});
}

static unsigned count_bit(const Dialect *dialect, const Token *member) {
    for (Field field = 0; field < FIELD_CLOCK; field++) {
        if (token_is(member, dialect->keys[field].name))
            return 1u << field;
    }
    return 0;
}

bool members_find_modes(SettingsFile *file, const Dialect *dialect, const char *const *marks) {
    const Records *records = &file->records;
    uint8_t *counts = allocate(records->group_count + records->record_count, 1, file->error);
    if (!counts)
        return false;
    uint8_t *is_marked = counts + records->group_count;
    for (size_t i = 0; i < records->assignment_count; i++) {
        const MemberAssignment *assignment = &records->assignments[i];
        counts[assignment->group] |= (uint8_t)count_bit(dialect, assignment->member);
        is_marked[record_original(records, records->groups[assignment->group].record)] |=
            slice_index(marks, token_text(assignment->member)) >= 0;
    }
    bool found = true;
    for (size_t group = 1; found && group < records->group_count; group++) {
        if (__builtin_popcount(counts[group]) >= LEAST_COUNTS &&
            is_marked[record_original(records, records->groups[group].record)])
            found = members_add_mode(file, dialect, group);
    }
    free(counts);
    return found;
}

static uint32_t viewpoint_of(const Members *members) {
    return members->file->records.groups[(members->mode ? members->mode : members)->group].first->branch;
}

/* The assignment that holds, and those that may hold instead. */
typedef struct {
    const MemberAssignment *best;
    const MemberAssignment *rivals[RIVAL_LIMIT];
    size_t rival_count;
} Contest;

static Contest gather(const Members *members, const char *name) {
    const Records *records = &members->file->records;
    const Group *own = &records->groups[members->group];
    Contest contest = {NULL, {NULL}, 0};
    for (size_t i = 0; i < records->assignment_count; i++) {
        const MemberAssignment *next = &records->assignments[i];
        const Group *group = &records->groups[next->group];
        if (!token_is(next->member, name) ||
            record_original(records, group->record) != record_original(records, own->record) ||
            branch_is_excluded(records->text, next->member->branch, viewpoint_of(members)))
            continue;
        const bool is_sure = block_holds(records, group->block, own->first) &&
                             branch_holds(records->text, next->member->branch, viewpoint_of(members));
        const bool overrides = !contest.best || (contest.best->initialises && !next->initialises) ||
                               (group == own && contest.best->group != members->group);
        if (is_sure && overrides)
            contest.best = next;
        else if ((is_sure || !group->is_mode) && contest.rival_count++ < RIVAL_LIMIT)
            contest.rivals[contest.rival_count - 1] = next;
    }
    return contest;
}

static bool take_assignment(const Members *members, const MemberAssignment *assignment, uint32_t viewpoint,
                            Setting *setting) {
    if (token_is(assignment->sign, "="))
        return setting_take_tokens(setting, members->file, assignment->value, viewpoint, members->constants);
    setting_refuse(setting, ctext_spot(&members->file->text, assignment->sign),
                   "the program changes it with %.*s", SLICE_ARGUMENTS(token_text(assignment->sign)));
    return true;
}

static void refuse_rival(const Members *members, const Token *rival, uint32_t viewpoint, Setting *setting) {
    const CText *text = &members->file->text;
    const Spot spot = ctext_spot(text, rival);
    const Number doubt = {.obstacle = UNDECIDED_BRANCH, .culprit = *rival};
    if (!branch_holds(text, rival->branch, viewpoint)) {
        setting->spot = spot;
        refuse_for_obstacle(setting, text, &doubt);
    } else if (setting->standing == WRITTEN) {
        setting_refuse(setting, spot,
                       "it is set here and in line %u, and only running the program shows which holds",
                       setting->spot.line);
    } else {
        setting_refuse(setting, spot, "only running the program shows whether it is set here");
    }
}

bool members_read(const Members *members, const char *name, double otherwise, Setting *setting) {
    const uint32_t viewpoint = viewpoint_of(members);
    const Contest contest = gather(members, name);
    if (contest.best && !take_assignment(members, contest.best, viewpoint, setting))
        return false;
    if (!isnan(otherwise))
        setting_default(setting, otherwise);
    for (size_t i = 0; i < MIN(contest.rival_count, RIVAL_LIMIT) && setting->standing != NOT_KNOWN; i++) {
        const Token *member = contest.rivals[i]->member;
        Setting rival = {.standing = NOT_STATED};
        if (!take_assignment(members, contest.rivals[i], member->branch, &rival))
            return false;
        if (rival.standing == NOT_KNOWN && !token_is(contest.rivals[i]->sign, "="))
            setting_refuse(setting, rival.spot, "%s", rival.problem);
        else if (rival.standing != WRITTEN || setting->standing == NOT_STATED ||
                 rival.written != setting->written || contest.rival_count > RIVAL_LIMIT)
            refuse_rival(members, member, viewpoint, setting);
        else /* A mend would have to change both. */
            setting->spot.text = (Slice){NULL, 0};
    }
    return true;
}

bool members_read_keys(const Members *members, double otherwise, Settings *settings) {
    for (Setting *setting = settings->of; setting < settings->of + FIELD_COUNT; setting++) {
        if (setting->key.name && !setting->key.is_bare &&
            !members_read(members, setting->key.name, otherwise, setting))
            return false;
    }
    return true;
}

bool members_number(const Members *members, const char *name, double *value) {
    Setting setting = {.standing = NOT_STATED};
    const bool read = members_read(members, name, NAN, &setting);
    *value = setting.standing == WRITTEN ? setting.written : NAN;
    return read;
}

bool members_are_initialised(const Members *members) {
    const Records *records = &members->file->records;
    const Record *record =
        &records->records[record_original(records, records->groups[members->group].record)];
    return record->is_initialised && !record->has_unread_parts;
}

bool members_read_pins(const Members *members, const char *const names[CONTROL_COUNT], Settings *settings) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        double pin;
        if (!members_number(members, names[control], &pin))
            return false;
        settings->bus.undriven |= (unsigned)(pin < 0) << control;
    }
    return true;
}

bool call_read(const CText *text, const Token *callee, Call *call) {
    const Token *const first = text->tokens.items;
    const bool declares = callee[1].kind == TOKEN_NAME;
    const bool is_assigned = callee >= first + 3 && token_is(callee - 1, "new") && token_is(callee - 2, "=");
    TokenRange rest = {callee + 1 + declares, first + text->tokens.count};
    *call = (Call){callee, declares ? callee + 1 : is_assigned ? callee - 3 : NULL, .count = 0};
    if (!token_is(rest.at, "(") && !(declares && token_is(rest.at, "{")))
        return false;
    rest.end = rest.at + MIN(rest.end - rest.at, CALL_TOKEN_LIMIT);
    do {
        rest.at++;
        const Token *stop = tokens_find_stop(rest, ",;");
        call->arguments[call->count++] = (TokenRange){rest.at, stop};
        if (stop->kind != TOKEN_END && !branch_holds(text, stop->branch, callee->branch))
            call->doubt = stop->branch;
        rest.at = stop;
    } while (call->count < ARGUMENT_LIMIT && tokens_start_with(rest, ","));
    return call->doubt || (rest.at < rest.end && token_nesting(rest.at) < 0);
}

bool call_take(SettingsFile *file, const Call *call, size_t index, uint32_t viewpoint,
               const VendorConstant *constants, Setting *setting) {
    Number doubt = {.obstacle = UNDECIDED_BRANCH, .culprit = *call->callee};
    if (!call->doubt)
        return index >= call->count ||
               setting_take_tokens(setting, file, call->arguments[index], viewpoint, constants);
    doubt.culprit.branch = call->doubt;
    setting->spot = ctext_spot(&file->text, call->callee);
    refuse_for_obstacle(setting, &file->text, &doubt);
    return true;
}
