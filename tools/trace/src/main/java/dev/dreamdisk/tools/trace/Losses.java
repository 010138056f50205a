package dev.dreamdisk.tools.trace;

import java.util.regex.Pattern;

/** Notices the lines in which a recorder owns up to lost events. One thread owns it. */
final class Losses {
    private static final Pattern REPORT = Pattern.compile(
            String.join(
                    "|",
                    "\\s*# entries-in-buffer/entries-written: (\\d+)/(?!\\1\\b)\\d+.*",
                    "\\s*CPU:\\s*\\d+ \\[(LOST (\\d+ )?EVENTS|(\\d+ )?EVENTS DROPPED)].*",
                    "\\s*(Possibly )?lost [1-9]\\d* (samples|events).*",
                    "\\s*Skips: [1-9].*",
                    "\\s*OS Version:.*(Events|Buffers) lost: [1-9].*"),
            Pattern.CASE_INSENSITIVE);

    private final Notes.Tally reports;

    Losses(Notes notes) {
        reports = notes.tally("the recorder says that it lost events, so requests may be missing");
    }

    boolean areReportedBy(Line line) {
        boolean lost = REPORT.matcher(line.text()).matches();
        if (lost) {
            reports.add(line);
        }
        return lost;
    }
}
