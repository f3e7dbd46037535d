#include "emu/panel/network_layout.h"

enum {
    ROOT_WIDTH = 40,
    MEMORY_WIDTH = 204,
    TERMINAL_WIDTH = 170,
    ROOT_GAP = 30,
    COLUMN_GAP = 44,
    ROW_GAP = 4,
    CROSSING_HEIGHT = 4,
    BUSY_OUTPUTS = 4 /* an input that feeds more does not pull */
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
    input->outputs++;
    while (input->column + 1 < column) {
        Plot *crossing = ARENA_NEW(&layout->arena, Plot, 1);
        *crossing = (Plot){{.height = CROSSING_HEIGHT}, {input}, true, input->column + 1};
        add_to_column(columns, crossing);
        input = crossing;
    }
    return input;
}

/* A node's inputs come before it in the view, so they have their columns already. */
static void add_node(NetworkLayout *layout, GPtrArray *columns, const NodeView *node, unsigned rows)
{
    static const float widths[] = {ROOT_WIDTH, MEMORY_WIDTH, MEMORY_WIDTH, TERMINAL_WIDTH};
    Plot *plot = &layout->plots[node->kind][node->number];
    *plot = (Plot){{0, 0, widths[node->kind],
                    NODE_TITLE_HEIGHT + (rows ? rows * NODE_ROW_HEIGHT + 2 : 0)},
                   .column = node->kind,
                   .rows = rows};
    plot->column = MIN(plot->column, NODE_TWO_INPUT);
    for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
        plot->column = MAX(plot->column, layout_plot(layout, node->inputs[side])->column + 1);
    }
    for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
        Plot *input = (Plot *)layout_plot(layout, node->inputs[side]);
        plot->inputs[side] = bridge(layout, columns, input, plot->column);
    }
    add_to_column(columns, plot);
}

static float title_height(const Plot *plot)
{
    return plot->box.y + (plot->is_crossing ? CROSSING_HEIGHT : NODE_TITLE_HEIGHT) / 2.0F;
}

static float wanted_top(const Plot *plot)
{
    const Plot *left = plot->inputs[0], *right = plot->inputs[1];
    if (!left) {
        return 0;
    }
    left = right && left->outputs > BUSY_OUTPUTS ? right : left;
    right = right ? right : left;
    return (title_height(left) + title_height(right)) / 2 - (title_height(plot) - plot->box.y);
}

static int compare_wishes(const void *left, const void *right)
{
    const Plot *first = *(const Plot *const *)left, *second = *(const Plot *const *)right;
    if (first->wanted != second->wanted) {
        return first->wanted < second->wanted ? -1 : 1;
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
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(free_column);
    for (const NodeView *node = view->nodes; node < view->nodes + view->node_count; node++) {
        const bool is_known = node->number < layout->counts[node->kind];
        add_node(&fresh, columns, node,
                 MAX(rows_needed(node), is_known ? layout_plot(layout, node)->rows : 0));
    }
    float x = 0;
    for (unsigned index = 0; index < columns->len; index++) {
        fresh.size.x = x + place_column(columns->pdata[index], x, &fresh.size.y);
        x = fresh.size.x + (index ? COLUMN_GAP : ROOT_GAP);
    }
    fresh.plots[NODE_ROOT]->box.y = (fresh.size.y - NODE_TITLE_HEIGHT) / 2;
    layout_clear(layout);
    *layout = fresh;
}

void layout_clear(NetworkLayout *layout)
{
    arena_free(&layout->arena);
    *layout = (NetworkLayout){0};
}
