#include "emu/panel/network_layout.h"

enum {
    ROOT_WIDTH = 40,
    MEMORY_WIDTH = 204,
    TERMINAL_WIDTH = 170,
    ROOT_GAP = 30,
    COLUMN_GAP = 44,
    ROW_GAP = 4,
    CROSSING_HEIGHT = 4,
    MOST_PLAIN_COLUMNS = 5
};

static unsigned rows_needed(const NodeView *node)
{
    return MIN(node->memory.count, MOST_NODE_ROWS);
}

static bool has_room(const NetworkLayout *layout, const ReasonerView *view)
{
    for (const NodeView *node = view->nodes; node < view->nodes + view->node_count; node++) {
        if (node->number >= layout->counts[node->kind]) {
            return false;
        }
        const Plot *plot = layout_plot(layout, node);
        if (rows_needed(node) > plot->rows || (node->inputs[0] && !plot->inputs[0]) ||
            (node->inputs[1] && !plot->inputs[1])) {
            return false;
        }
    }
    return true;
}

static void add_to_column(GPtrArray *columns, Plot *plot)
{
    while (columns->len <= plot->column) {
        g_ptr_array_add(columns, g_ptr_array_new());
    }
    GPtrArray *column = columns->pdata[plot->column];
    plot->order = column->len;
    g_ptr_array_add(column, plot);
}

/* Gives the last crossing, or the input itself if it is in the column before. */
static Plot *bridge(NetworkLayout *layout, GPtrArray *columns, Plot *input, unsigned column)
{
    for (; input->column + 1 < column; input = input->onward) {
        if (!input->onward) {
            input->onward = ARENA_NEW(&layout->arena, Plot, 1);
            *input->onward = (Plot){{.height = CROSSING_HEIGHT},
                                    {input},
                                    .is_crossing = true,
                                    .column = input->column + 1};
            add_to_column(columns, input->onward);
        }
    }
    input->outputs++;
    return input;
}

static Plot *plot_of(NetworkLayout *layout, const NodeView *node)
{
    return &layout->plots[node->kind][node->number];
}

/* A node goes in the column after its inputs, which come before it in the view. In a deep network
 * each one-input node then moves up to the first node that it feeds, so that both can be seen. */
static void choose_columns(NetworkLayout *layout, const ReasonerView *view)
{
    const NodeView *end = view->nodes + view->node_count;
    g_autofree unsigned *first_use = g_new0(unsigned, view->node_count);
    unsigned deepest = 0;
    for (const NodeView *node = view->nodes; node < end; node++) {
        unsigned column = MIN(node->kind, NODE_TWO_INPUT);
        for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
            column = MAX(column, plot_of(layout, node->inputs[side])->column + 1);
        }
        for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
            unsigned *use = &first_use[node->inputs[side] - view->nodes];
            *use = *use ? MIN(*use, column) : column;
        }
        plot_of(layout, node)->column = column;
        deepest = MAX(deepest, column);
    }
    for (unsigned index = 0; deepest > MOST_PLAIN_COLUMNS && index < view->node_count; index++) {
        if (view->nodes[index].kind == NODE_ONE_INPUT && first_use[index]) {
            plot_of(layout, &view->nodes[index])->column = first_use[index] - 1;
        }
    }
}

static void add_node(NetworkLayout *layout, GPtrArray *columns, const NodeView *node, unsigned rows)
{
    static const float widths[] = {ROOT_WIDTH, MEMORY_WIDTH, MEMORY_WIDTH, TERMINAL_WIDTH};
    Plot *plot = plot_of(layout, node);
    plot->rows = rows;
    plot->box.width = widths[node->kind];
    plot->box.height = NODE_TITLE_HEIGHT + (rows ? rows * NODE_ROW_HEIGHT + 2 : 0);
    for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
        plot->inputs[side] =
            bridge(layout, columns, plot_of(layout, node->inputs[side]), plot->column);
    }
    add_to_column(columns, plot);
}

static float title_height(const Plot *plot)
{
    return plot->box.y + (plot->is_crossing ? CROSSING_HEIGHT : NODE_TITLE_HEIGHT) / 2.0F;
}

/* A busy input does not pull, or all its outputs would crowd towards it. */
static float wanted_top(const Plot *plot)
{
    const Plot *left = plot->inputs[0], *right = plot->inputs[1];
    if (!left) {
        return 0;
    }
    left = right && left->outputs > BUSY_OUTPUTS ? right : left;
    right = right ? right : left;
    const float pull = (title_height(left) + title_height(right)) / 2;
    return MAX(pull - (title_height(plot) - plot->box.y), 0);
}

static int compare_wishes(const void *left, const void *right)
{
    const Plot *first = *(const Plot *const *)left, *second = *(const Plot *const *)right;
    if (first->wanted != second->wanted) {
        return first->wanted < second->wanted ? -1 : 1;
    }
    if (first->is_crossing != second->is_crossing) {
        return first->is_crossing ? -1 : 1;
    }
    return (int)first->order - (int)second->order;
}

/* Each goes where it wants or else lower, and then up again as far as the bottom demands. */
static float place_column(GPtrArray *column, float x, float *height)
{
    float width = 0, needed = -ROW_GAP, next = 0;
    for (unsigned index = 0; index < column->len; index++) {
        Plot *plot = column->pdata[index];
        plot->wanted = wanted_top(plot);
        width = MAX(width, plot->box.width);
        needed += plot->box.height + ROW_GAP;
    }
    *height = MAX(*height, needed);
    g_ptr_array_sort(column, compare_wishes);
    for (unsigned index = 0; index < column->len; index++) {
        Plot *plot = column->pdata[index];
        plot->box.x = x;
        plot->box.y = MAX(plot->wanted, next);
        plot->box.width = plot->is_crossing ? width : plot->box.width;
        next = plot->box.y + plot->box.height + ROW_GAP;
    }
    next = *height;
    for (unsigned index = column->len; index-- > 0;) {
        Plot *plot = column->pdata[index];
        plot->box.y = MIN(plot->box.y, next - plot->box.height);
        next = plot->box.y - ROW_GAP;
    }
    return width;
}

static void free_column(void *column)
{
    g_ptr_array_unref(column);
}

void layout_update(NetworkLayout *layout, const ReasonerView *view)
{
    layout->bits = MAX(layout->bits, view->assumptions.count);
    if (has_room(layout, view)) {
        return;
    }
    NetworkLayout fresh = {.bits = layout->bits};
    for (unsigned index = 0; index < view->node_count; index++) {
        fresh.counts[view->nodes[index].kind]++;
    }
    for (NodeKind kind = NODE_ROOT; kind < NODE_KINDS; kind++) {
        fresh.plots[kind] = ARENA_NEW(&fresh.arena, Plot, fresh.counts[kind]);
    }
    choose_columns(&fresh, view);
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(free_column);
    for (const NodeView *node = view->nodes; node < view->nodes + view->node_count; node++) {
        const bool is_known = node->number < layout->counts[node->kind];
        add_node(&fresh, columns, node,
                 MAX(rows_needed(node), is_known ? layout_plot(layout, node)->rows : 0));
    }
    float x = 0, first_height = NODE_TITLE_HEIGHT;
    for (unsigned index = 0; index < columns->len; index++) {
        fresh.size.x = x + place_column(columns->pdata[index], x, &fresh.size.y);
        x = fresh.size.x + (index ? COLUMN_GAP : ROOT_GAP);
        if (index == 1) {
            first_height = fresh.size.y;
        }
    }
    fresh.plots[NODE_ROOT]->box.y = (first_height - NODE_TITLE_HEIGHT) / 2;
    layout_clear(layout);
    *layout = fresh;
}

void layout_clear(NetworkLayout *layout)
{
    arena_free(&layout->arena);
    *layout = (NetworkLayout){0};
}
