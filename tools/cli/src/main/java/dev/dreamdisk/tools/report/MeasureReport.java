package dev.dreamdisk.tools.report;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.text.TextTable;
import java.util.List;

/**
 * The page of {@code measure --report}.
 *
 * @param lines about the drive and the run
 */
public record MeasureReport(
        String command,
        String life,
        String duty,
        List<String> lines,
        TextTable files,
        TextTable whatIfs,
        Settings drive) {
    public String html() {
        return Html.page(
                command,
                "<header class=\"wide good\">" + Html.tag("p", command) + Html.tag("h1", "Life: " + life)
                        + Html.tag("p", "That is " + duty + ".") + "</header>\n"
                        + Html.section("The drive and the run", "", Html.list(lines), true)
                        + Html.section("Files", "The bytes that reached the drive.", Html.table(files), true)
                        + Html.section(
                                "What if",
                                "Each row is the same run, looped on another drive.",
                                Html.table(whatIfs),
                                true)
                        + Html.section("Settings", "", Html.settings(drive), true));
    }
}
