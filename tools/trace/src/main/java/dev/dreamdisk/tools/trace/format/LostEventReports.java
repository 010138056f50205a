package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.util.regex.Pattern;

/** Notices the lines in which a recorder reports that it lost events. */
final class LostEventReports {
    private static final Pattern REPORT = Pattern.compile(
            String.join(
                    "|",
                    "\\s*# entries-in-buffer/entries-written: (\\d+)/(?!\\1\\b)\\d+.*",
                    "\\s*CPU:\\s*\\d+ \\[(LOST (\\d+ )?EVENTS|(\\d+ )?EVENTS DROPPED)].*",
                    "\\s*(Possibly )?lost [1-9]\\d* (samples|events).*",
                    "\\s*Skips: [1-9].*",
                    "\\s*OS Version:.*(Events|Buffers) lost: [1-9].*"),
            Pattern.CASE_INSENSITIVE);

    private final ReadNotes.LineCounter reports;

    LostEventReports(ReadNotes notes) {
        reports = notes.tally("the recorder says that it lost events, so requests may be missing");
    }

    boolean areReportedBy(TraceLine line) {
        boolean lost = REPORT.matcher(line.text()).matches();
        if (lost) {
            reports.add(line);
        }
        return lost;
    }
}
