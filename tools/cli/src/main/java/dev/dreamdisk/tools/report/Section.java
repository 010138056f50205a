package dev.dreamdisk.tools.report;

import java.util.List;

/**
 * One card of a page.
 *
 * @param caption may be empty
 * @param wide whether it takes the page's whole width
 */
record Section(String heading, String caption, boolean wide, List<Widget> contents) {
    static Section wide(String heading, String caption, Widget... contents) {
        return new Section(heading, caption, true, List.of(contents));
    }

    static Section narrow(String heading, String caption, Widget widget) {
        return new Section(heading, caption, false, List.of(widget));
    }
}
