/* The reasoner view: the network, and beside it the token, the queue and the ATMS. */
#include "emu/panel/views/code_panes.h"
#include "emu/panel/views/network.h"
#include "emu/panel/views/views.h"

enum {
    SIDE_WIDTH = 290,
    LIST_ROW = 18
};

static TokenView token_of(Panel *panel, Word token)
{
    return view_token(panel->session->debugger, token, NULL, &panel->arena);
}

/* "present(a,section1), vacant(213)" */
static const char *assumed_text(Panel *panel, const ReasonerView *view, Word environment)
{
    const EnvironmentView bits =
        view_environment(panel->session->debugger, environment, &panel->arena);
    g_autoptr(GString) text = g_string_new(bits.count ? NULL : "no assumption");
    for (unsigned index = bits.count; index-- > 0;) {
        const uint32_t bit = bits.bits[index];
        g_string_append_printf(text, "%s%s", text->len ? ", " : "",
                               bit < view->assumptions.count
                                   ? token_of(panel, view->assumptions.words[bit]).datum
                                   : "");
    }
    return arena_copy_text(&panel->arena, text->str);
}

typedef void DrawItem(Panel *panel, Box row, const ReasonerView *view, Word item, unsigned index);

static void draw_waiting(Panel *panel, Box row, const ReasonerView *view, Word item, unsigned index)
{
    (void)view, (void)index;
    const TokenView token = token_of(panel, item);
    add_hotspot(panel, &panel->canvas, row, (Request){0}, token.datum);
    flow_label(panel, &panel->canvas, &row, token.label, 84);
    draw_text(&panel->canvas, row, SANS(13, INK), token.datum);
}

static void draw_nogood(Panel *panel, Box row, const ReasonerView *view, Word item, unsigned index)
{
    (void)index;
    const char *text = assumed_text(panel, view, item);
    add_hotspot(panel, &panel->canvas, row, (Request){0}, text);
    flow_environment(panel, &panel->canvas, &row, item, 84);
    draw_text(&panel->canvas, row, SANS(13, RED), text);
}

static void draw_assumption(Panel *panel, Box row, const ReasonerView *view, Word item,
                            unsigned index)
{
    (void)view;
    const TokenView token = token_of(panel, item);
    add_hotspot(panel, &panel->canvas, row, (Request){0}, token.datum);
    draw_text(&panel->canvas, cut_right(&row, 60), CODE(MUTED, ALIGN_RIGHT),
              TEXT(panel, "bit %u", index));
    draw_text(&panel->canvas, row, SANS(13, INK), token.datum);
}

static void draw_list(Panel *panel, Box box, Pane pane, const char *title, const ReasonerView *view,
                      WordList items, DrawItem *draw_item)
{
    box = draw_pane(panel, box, title, items.count ? number_text(panel, items.count) : "none");
    const int count = (int)items.count, shown = (int)(box.height / LIST_ROW);
    const int first = scroll_pane(panel, pane, box, 0, count, shown);
    for (int index = first; index < MIN(count, first + shown); index++) {
        draw_item(panel, box_inset(cut_top(&box, LIST_ROW), 4, 0), view, items.words[index], index);
    }
}

static const char *errand_text(Panel *panel, const ReasonerView *view)
{
    const char *at = view->at ? TEXT(panel, "at %s", node_name(panel, view->at)) : "";
    if (!view->target) {
        return view->at == view->nodes ? "at the root" : at;
    }
    return TEXT(panel, "%s, %s %s", at,
                view->target->kind == NODE_TERMINAL ? "firing" : "joining in",
                node_name(panel, view->target));
}

static void draw_token(Panel *panel, Box box, const ReasonerView *view)
{
    const Canvas *canvas = &panel->canvas;
    const Box whole = box;
    box = box_inset(draw_pane(panel, box, "Token", view->token ? errand_text(panel, view) : ""), 4,
                    0);
    if (!view->token) {
        draw_placeholder(panel, box, "None at hand. T goes to the next.");
        return;
    }
    outline_box(canvas, whole, RADIUS, 2, ORANGE);
    const TokenView token = token_of(panel, view->token);
    Box label = cut_bottom(&box, LIST_ROW + 2);
    flow_label(panel, canvas, &label, token.label, 200);
    draw_text(canvas, label, SANS(13, MUTED), "label");
    const char *rest = token.datum;
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    wrap_text(panel, SANS(14, INK), rest, box.width, rows);
    for (unsigned index = 0; index < rows->len && box.height >= LIST_ROW; index++) {
        const bool is_last = box.height < 2 * LIST_ROW;
        draw_text(canvas, cut_top(&box, LIST_ROW), SANS(14, INK),
                  is_last ? rest : rows->pdata[index]);
        rest += strlen(rows->pdata[index]);
    }
}

static void draw_or_count(Panel *panel, Box box, const ReasonerView *view)
{
    fill_box(&panel->canvas, box, RADIUS, NAVY);
    box = box_inset(box, 12, 0);
    draw_text(&panel->canvas, box, BOLD(15, WHITE), "OR operations");
    draw_text(&panel->canvas, box, BOLD(26, WHITE, ALIGN_RIGHT),
              number_text(panel, view->or_operations));
}

static Box take_pane(Box *side, float height)
{
    const Box pane = cut_top(side, height);
    cut_top(side, GAP - 2);
    return pane;
}

static void draw_side(Panel *panel, Box side, const ReasonerView *view)
{
    draw_or_count(panel, take_pane(&side, 42), view);
    if (view->node_count) {
        draw_token(panel, take_pane(&side, 31 + 4 * LIST_ROW + 2), view);
        const int rows = (int)((side.height - 105) / LIST_ROW * 0.27F);
        draw_list(panel, take_pane(&side, 32 + rows * LIST_ROW), PANE_QUEUE, "Queue", view,
                  view->queue, draw_waiting);
    }
    const int rows = (int)((side.height - 70) / LIST_ROW * 0.28F);
    draw_list(panel, take_pane(&side, 32 + rows * LIST_ROW), PANE_NOGOODS, "Nogoods", view,
              view->nogoods, draw_nogood);
    draw_list(panel, side, PANE_ASSUMPTIONS, "Assumptions", view, view->assumptions,
              draw_assumption);
}

/* A row of a table of beliefs: one environment of a node's label, or its being OUT. */
typedef struct {
    Word node;
    unsigned environment;
} Belief;

static void draw_belief(Panel *panel, Box row, const ReasonerView *view, Belief belief)
{
    const Canvas *canvas = &panel->canvas;
    const TokenView token = token_of(panel, belief.node);
    add_hotspot(panel, canvas, row, (Request){0}, token.datum);
    Box datum = cut_left(&row, row.width * 0.56F);
    if (token.label.count == 0) {
        flow_label(panel, canvas, &datum, token.label, 0);
    } else {
        const Word environment = token.label.words[belief.environment];
        flow_environment(panel, canvas, &datum, environment, 120);
        cut_left(&row, 14);
        draw_text(canvas, row, SANS(13, MUTED), assumed_text(panel, view, environment));
    }
    draw_text(canvas, datum, SANS(13, belief.environment ? MUTED : INK),
              belief.environment ? "    or" : token.datum);
}

static void draw_beliefs(Panel *panel, Box box, const ReasonerView *view, WordList nodes,
                         bool shows_newest)
{
    g_autoptr(GArray) rows = g_array_new(false, false, sizeof(Belief));
    for (unsigned index = 0; index < nodes.count; index++) {
        const WordList label =
            view_label(panel->session->debugger, nodes.words[index], &panel->arena);
        for (unsigned environment = 0; environment < MAX(label.count, 1); environment++) {
            g_array_append_val(rows, ((Belief){nodes.words[index], environment}));
        }
    }
    const int count = (int)rows->len, shown = (int)(box.height / LIST_ROW);
    if (count == 0) {
        draw_placeholder(panel, box, "Nothing yet");
    }
    const int first = scroll_pane(panel, PANE_BELIEFS, box, shows_newest ? count : 0, count, shown);
    for (int index = first; index < MIN(count, first + shown); index++) {
        const Box row = cut_top(&box, LIST_ROW);
        fill_box(&panel->canvas, row, 0, index % 2 ? WHITE : TINT);
        draw_belief(panel, box_inset(row, 4, 0), view, g_array_index(rows, Belief, index));
    }
}

static void draw_tool(Panel *panel, Box *row, const char *key, const char *name, bool is_on,
                      Request request)
{
    const Canvas *canvas = &panel->canvas;
    Box box = cut_right(row, measure_text(canvas, BOLD(13, INK), name) + 42);
    add_hotspot(panel, canvas, box, request, NULL);
    flow_key(canvas, &box, key, false);
    draw_text(canvas, box, is_on ? BOLD(13, BLUE) : SANS(13, MUTED), name);
}

static void draw_network_pane(Panel *panel, Box box, const ReasonerView *view)
{
    const Outlook *outlook = &panel->outlook;
    if (outlook->selected && outlook->selected < view->node_count) {
        const NodeView *node = &view->nodes[outlook->selected];
        const Box sheet = cut_bottom(&box, 32 + LIST_ROW * CLAMP(node->memory.count, 2, 9));
        const char *title = TEXT(panel, "Working memory of %s", node_name(panel, node));
        const char *text = view_node_text(panel->session->debugger, node, &panel->arena);
        draw_beliefs(panel, draw_pane(panel, sheet, title, text), view, node->memory, false);
        cut_bottom(&box, GAP - 2);
    }
    Box tools = {box.x, box.y + 2, box.width, 25};
    draw_network(panel, draw_pane(panel, box, "Rete-like network", ""), view);
    const CameraMode mode = outlook->camera.mode;
    draw_tool(panel, &tools, "F", "Follow token", mode == CAMERA_TRACKS, (Request){ACTION_TRACK});
    draw_tool(panel, &tools, "W", "Whole", mode == CAMERA_FITS, (Request){ACTION_FIT});
    draw_tool(panel, &tools, "+", "In", false, (Request){ACTION_ZOOM, 1});
    draw_tool(panel, &tools, "−", "Out", false, (Request){ACTION_ZOOM, -1});
    cut_left(&tools, 170);
    draw_text(&panel->canvas, tools, SANS(13, MUTED),
              "0 root, 1 one-input, 2 two-input, 3 terminal");
}

void draw_reasoner(Panel *panel, Box box)
{
    const ReasonerView view = view_reasoner(panel->session->debugger, &panel->arena);
    if (!view.exists) {
        box = draw_pane(panel, box, "Rete-like network", "");
        cut_bottom(&box, 40);
        draw_text(&panel->canvas, box, SANS(18, MUTED, ALIGN_CENTRE),
                  "This job has no ATMS. Press O and open the meeting plan, or try "
                  "psi2 panel reason kb/meeting.kb");
        return;
    }
    layout_update(&panel->outlook.layout, &view);
    draw_side(panel, cut_right(&box, SIDE_WIDTH), &view);
    cut_right(&box, GAP);
    if (view.node_count) {
        draw_network_pane(panel, box, &view);
    } else {
        box = draw_pane(panel, box, "Atoms and their labels",
                        "the conventional engine has no network, and keeps no conjunctions");
        draw_beliefs(panel, box, &view, view.beliefs, true);
    }
}
