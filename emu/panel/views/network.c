#include "emu/panel/views/network.h"

#include <math.h>

enum {
    MARGIN = 6,
    MOST_BITS_IN_NUMBER = 12,
    MAP_WIDTH = 130,
    MAP_HEIGHT = 170
};

/* Below this zoom the text is too small to read from a seat. */
static const float LEGIBLE_ZOOM = 0.7F;

static const Colour kind_colours[NODE_KINDS] = {NAVY, BLUE, GREEN, PURPLE};

const char *node_name(Panel *panel, const NodeView *node)
{
    return TEXT(panel, "%d,%u", node->kind, node->number);
}

void flow_environment(Panel *panel, const Canvas *canvas, Box *box, Word environment, float most)
{
    const EnvironmentView view =
        view_environment(panel->session->debugger, environment, &panel->arena);
    const unsigned bits = MAX(MAX(panel->outlook.layout.bits, 1), view.count ? *view.bits + 1 : 0);
    if (bits <= MOST_BITS_IN_NUMBER) {
        unsigned number = 0;
        for (unsigned index = 0; index < view.count; index++) {
            number |= 1U << MIN(view.bits[index], MOST_BITS_IN_NUMBER);
        }
        const float width = CHARACTER * strlen(TEXT(panel, "%u", (1U << bits) - 1)) + 4;
        draw_text(canvas, cut_right(box, width), CODE(INK, ALIGN_RIGHT), TEXT(panel, "%u", number));
        most -= width;
    }
    const float pitch = MIN(most / bits, 11), gap = pitch >= 4 ? 1 : 0;
    const Box strip = box_inset(cut_right(box, pitch * bits), 0, (box->height - 10) / 2);
    const unsigned cells = gap > 0 ? bits : 1;
    for (unsigned cell = 0; cell < cells; cell++) {
        fill_box(canvas, (Box){strip.x + cell * pitch, strip.y, strip.width / cells - gap, 10}, 0,
                 0xD5DBE5);
    }
    for (unsigned index = 0; index < view.count; index++) {
        fill_box(canvas,
                 (Box){strip.x + (bits - 1 - view.bits[index]) * pitch, strip.y,
                       MAX(pitch - gap, 1.5F), 10},
                 0, INK);
    }
    cut_right(box, 5);
}

void flow_label(Panel *panel, const Canvas *canvas, Box *box, WordList label, float most)
{
    if (label.count == 0) {
        draw_text(canvas, cut_right(box, 36), BOLD(12, RED, ALIGN_RIGHT), "OUT");
        return;
    }
    flow_environment(panel, canvas, box, label.words[0], most);
    if (label.count > 1) {
        const char *more = TEXT(panel, "+%u", label.count - 1);
        const Style style = BOLD(11, BLUE, ALIGN_RIGHT);
        draw_text(canvas, cut_right(box, measure_text(canvas, style, more) + 2), style, more);
    }
}

static Point outlet(const Plot *plot)
{
    return (Point){plot->box.x + plot->box.width,
                   plot->box.y + MIN(plot->box.height, NODE_TITLE_HEIGHT) / 2};
}

/* Back from a node to an input, through the crossings between. */
static void draw_link(const Canvas *canvas, const Plot *plot, unsigned side, Stroke stroke)
{
    const Plot *other = plot->inputs[!side];
    const float offset = !other ? 0 : outlet(plot->inputs[side]).y < outlet(other).y ? -4 : 4;
    Point end = {plot->box.x, outlet(plot).y + offset};
    for (plot = plot->inputs[side]; plot; plot = plot->is_crossing ? plot->inputs[0] : NULL) {
        const Point start = outlet(plot);
        const float middle = (start.x + end.x) / 2;
        const Box span = {start.x, MIN(start.y, end.y) - 2, end.x - start.x,
                          fabsf(end.y - start.y) + 4};
        const Box seen = canvas_visible(canvas, span);
        const bool is_seen = seen.width > 0 && seen.height > 0;
        if (is_seen && plot->outputs > BUSY_OUTPUTS) {
            const Point corners[] = {start, {middle, start.y}, {middle, end.y}, end};
            for (unsigned index = 1; index < G_N_ELEMENTS(corners); index++) {
                draw_line(canvas, corners[index - 1], corners[index], stroke.thickness,
                          stroke.colour);
            }
        } else if (is_seen) {
            draw_curve(canvas, (Point[]){start, {middle, start.y}, {middle, end.y}, end}, stroke);
        }
        end = (Point){plot->box.x, start.y};
        if (plot->is_crossing) {
            draw_line(canvas, start, end, stroke.thickness, stroke.colour);
        }
    }
}

/* The link by which the token came, and the one along which it is being offered. */
static bool is_link_lit(const ReasonerView *view, const NodeView *node, unsigned side)
{
    return node == view->at || (node == view->target && node->inputs[side] == view->at);
}

static void draw_links(Panel *panel, const Canvas *canvas, const ReasonerView *view, bool lit)
{
    const float thinnest = 0.7F / canvas->scale;
    for (const NodeView *node = view->nodes; node < view->nodes + view->node_count; node++) {
        for (unsigned side = 0; side < 2 && node->inputs[side]; side++) {
            if (is_link_lit(view, node, side) == lit) {
                draw_link(canvas, layout_plot(&panel->outlook.layout, node), side,
                          (Stroke){MAX(lit ? 3 : 1.4F, thinnest * (1 + 2 * lit)),
                                   lit ? ORANGE : FAINT, node->kind == NODE_TERMINAL});
            }
        }
    }
}

/* Shows the newest tokens if there is no room for all. */
static void draw_working_memory(Panel *panel, const Canvas *canvas, Box box,
                                const ReasonerView *view, const NodeView *node)
{
    const unsigned count = node->memory.count;
    const unsigned first = count > MOST_NODE_ROWS ? count - MOST_NODE_ROWS + 1 : 0;
    if (first > 0) {
        draw_text(canvas, box_inset(cut_top(&box, NODE_ROW_HEIGHT), 6, 0), SANS(12, MUTED),
                  TEXT(panel, "and %s before", number_text(panel, first)));
    }
    for (unsigned index = first; index < count; index++) {
        const Word word = node->memory.words[index];
        const TokenView token = view_token(panel->session->debugger, word, node, &panel->arena);
        const bool is_at_hand = word == view->token && node == view->at;
        Box row = box_inset(cut_top(&box, NODE_ROW_HEIGHT), 2, 0);
        if (is_at_hand) {
            fill_box(canvas, row, 0, 0xFFE38F);
        }
        row = box_inset(row, 4, 0);
        flow_label(panel, canvas, &row, token.label, *token.bindings ? 84 : 140);
        draw_text(canvas, row,
                  is_at_hand ? BOLD(13, INK) : SANS(13, token.label.count ? INK : MUTED),
                  *token.bindings ? token.bindings : "true");
    }
}

static const char *node_title(Panel *panel, const NodeView *node, const char *text)
{
    if (node->kind == NODE_TWO_INPUT && node->inputs[0] && node->inputs[1]) {
        return TEXT(panel, "joins %s and %s", node_name(panel, node->inputs[0]),
                    node_name(panel, node->inputs[1]));
    }
    return text;
}

static void draw_node(Panel *panel, const Canvas *canvas, const ReasonerView *view,
                      const NodeView *node)
{
    const Box box = layout_plot(&panel->outlook.layout, node)->box;
    const Box seen = canvas_visible(canvas, box_inset(box, -4, -4));
    const Colour colour = kind_colours[node->kind];
    const unsigned index = node - view->nodes;
    if (seen.width == 0 || seen.height == 0) {
        return;
    }
    const bool is_readable = canvas->scale > 0.35F;
    fill_box(canvas, box, 4,
             is_readable ? WHITE : mix(colour, WHITE, node->memory.count ? 0.8F : 0.3F));
    if (is_readable) {
        const char *text = view_node_text(panel->session->debugger, node, &panel->arena);
        add_hotspot(panel, canvas, box, (Request){ACTION_SELECT, index},
                    TEXT(panel, "Node %s: %s", node_name(panel, node), text));
        Box rest = box, title = cut_top(&rest, NODE_TITLE_HEIGHT);
        fill_box(canvas, title, 4, mix(colour, WHITE, 0.13F));
        const char *name = node_name(panel, node);
        const Box badge =
            cut_left(&title, node->kind ? measure_text(canvas, BOLD(12, 0), name) + 9 : box.width);
        fill_box(canvas, badge, 4, colour);
        draw_text(canvas, badge, BOLD(12, WHITE, ALIGN_CENTRE), name);
        draw_text(canvas, box_inset(title, 4, 0), SANS(13, INK), node_title(panel, node, text));
        draw_working_memory(panel, canvas, rest, view, node);
        outline_box(canvas, box, 4, 1, mix(colour, WHITE, 0.6F));
    }
    if (node == view->at || node == view->target) {
        const float thickness = MAX(node == view->at ? 3 : 2, 2 / canvas->scale);
        outline_box(canvas, box_inset(box, 1 - thickness, 1 - thickness), 6, thickness, ORANGE);
    } else if (index && index == panel->outlook.selected) {
        outline_box(canvas, box_inset(box, -1, -1), 5, 2, INK);
    }
}

static void aim_camera(Panel *panel, Box box, const ReasonerView *view)
{
    const NetworkLayout *layout = &panel->outlook.layout;
    Camera *camera = &panel->outlook.camera;
    const float fitting = MIN((box.width - 2 * MARGIN) / layout->size.x,
                              (box.height - 2 * MARGIN) / MAX(layout->size.y, 1));
    if (camera->mode == CAMERA_UNSET) {
        *camera = (Camera){fitting >= LEGIBLE_ZOOM ? CAMERA_FITS : CAMERA_TRACKS, .zoom = 1};
    }
    if (camera->mode == CAMERA_FITS) {
        *camera =
            (Camera){CAMERA_FITS, {layout->size.x / 2, layout->size.y / 2}, MIN(fitting, 1.5F)};
    } else if (camera->mode == CAMERA_TRACKS) {
        const Point reach = {(box.width / 2 - MARGIN) / camera->zoom,
                             (box.height / 2 - MARGIN) / camera->zoom};
        if (view->at && view->at->kind != NODE_ROOT) {
            const Box at = layout_plot(layout, view->at)->box;
            camera->centre = (Point){at.x + at.width / 2, at.y + at.height / 2};
        }
        camera->centre.x = MAX(MIN(camera->centre.x, layout->size.x - reach.x), reach.x);
        camera->centre.y = MAX(MIN(camera->centre.y, layout->size.y - reach.y), reach.y);
    }
    camera->centre.x = CLAMP(camera->centre.x, 0, MAX(layout->size.x, box.width));
    camera->centre.y = CLAMP(camera->centre.y, 0, MAX(layout->size.y, box.height));
}

/* The whole network in small, with a frame around the part that is shown. */
static void draw_map(Panel *panel, Box box, const ReasonerView *view, Box shown)
{
    const NetworkLayout *layout = &panel->outlook.layout;
    const float zoom = MIN(MAP_WIDTH / layout->size.x, MAP_HEIGHT / layout->size.y);
    Box map = {0, 0, layout->size.x * zoom + 12, layout->size.y * zoom + 12};
    map.x = box.x + 2;
    map.y = box.y + box.height - map.height - 2;
    fill_box(&panel->canvas, map, 4, WHITE);
    outline_box(&panel->canvas, map, 4, 1, FAINT);
    const Canvas inside = canvas_clipped(&panel->canvas, map);
    const Canvas canvas = canvas_zoomed(&inside, (Point){map.x + 6, map.y + 6}, zoom);
    for (const NodeView *node = view->nodes; node < view->nodes + view->node_count; node++) {
        fill_box(&canvas, layout_plot(layout, node)->box, 0,
                 mix(kind_colours[node->kind], WHITE, node->memory.count ? 0.9F : 0.35F));
    }
    outline_box(&canvas, shown, 0, 2 / zoom, ORANGE);
}

void draw_network(Panel *panel, Box box, const ReasonerView *view)
{
    const NetworkLayout *layout = &panel->outlook.layout;
    const Camera *camera = &panel->outlook.camera;
    aim_camera(panel, box, view);
    panel->panes[PANE_NETWORK] = canvas_visible(&panel->canvas, box);
    const Box shown = {camera->centre.x - box.width / 2 / camera->zoom,
                       camera->centre.y - box.height / 2 / camera->zoom, box.width / camera->zoom,
                       box.height / camera->zoom};
    const Canvas inside = canvas_clipped(&panel->canvas, box);
    const Canvas canvas = canvas_zoomed(
        &inside, (Point){box.x - shown.x * camera->zoom, box.y - shown.y * camera->zoom},
        camera->zoom);
    draw_links(panel, &canvas, view, false);
    draw_links(panel, &canvas, view, true);
    for (unsigned index = 0; index < view->node_count; index++) {
        draw_node(panel, &canvas, view, &view->nodes[index]);
    }
    if (!box_holds(shown, (Point){1, 1}) ||
        !box_holds(shown, (Point){layout->size.x - 1, layout->size.y - 1})) {
        draw_map(panel, box, view, shown);
    }
}
