package dev.dreamdisk.tools.report;

import java.util.List;

/**
 * The verdict at the top of a page.
 *
 * @param health a class of the style sheet, which colours the top edge
 * @param remark under the headline; may be empty
 */
record Header(String health, String subject, String headline, String remark, List<String> warnings, List<Tile> tiles) {
    /** One large figure. */
    record Tile(String value, String label) {}
}
