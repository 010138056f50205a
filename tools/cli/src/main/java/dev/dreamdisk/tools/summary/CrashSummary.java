package dev.dreamdisk.tools.summary;

import dev.dreamdisk.tools.crash.CrashFailure;
import dev.dreamdisk.tools.crash.CrashResult;
import dev.dreamdisk.tools.crash.FileDifference;
import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * What {@code crash-test} found on one filesystem, in words.
 *
 * @param complete whether the test ran to its end
 * @param openCommand what opens a saved state, up to the state's name
 */
public record CrashSummary(CrashResult result, boolean complete, String openCommand) {
    private static final int MOST_OUTPUT_LINES = 10;
    private static final int MOST_FILES = 10;

    /** Beyond this, a count says no more than that there are too many. */
    private static final double COUNTLESS = 1e12;

    private static final String INDENT = " ".repeat(16);

    public String text() {
        return Human.wrap(result.filesystem() + ": ", verdict() + " " + coverage()) + "\n"
                + result.failures().stream()
                        .map(failure -> "\n" + title(failure) + "\n" + details(failure))
                        .collect(Collectors.joining());
    }

    public List<String> notes() {
        return result.remarks().stream().map(CrashSummary::note).toList();
    }

    String coverage() {
        String possible =
                result.statesPossible() > COUNTLESS ? "more than 10^12" : Human.number(result.statesPossible());
        return "Tried " + Human.number((double) result.statesChecked()) + " of " + possible + " states, with "
                + (result.flushPointsChecked() == result.flushPoints()
                        ? "all "
                        : Human.number((double) result.flushPointsChecked()) + " of ")
                + count(result.flushPoints(), "flush point") + ", in " + Human.duration(result.seconds())
                + ". The check ran on the " + Human.number((double) result.checksRun()) + " that differed.";
    }

    String title(CrashFailure failure) {
        String states = count(failure.states(), "state");
        return switch (failure.cause()) {
            case CHECK -> "The check failed with status " + failure.status() + " in " + states + ".";
            case TIMEOUT ->
                "The check did not end within " + Human.duration(result.limitSeconds()) + " in " + states + ".";
            case FILESYSTEM ->
                failure.filesystem() + " itself failed in " + states + ", which is not the program's fault.";
        };
    }

    String details(CrashFailure failure) {
        StringBuilder out = new StringBuilder();
        out.append(Human.wrap(label("Power cut"), moment(failure.cut()))).append('\n');
        rows(out, "Acknowledged", List.of(Objects.requireNonNullElse(failure.acknowledged(), "nothing yet")));
        List<String> lines = failure.output().lines().toList();
        rows(
                out,
                failure.cause() == CrashFailure.Cause.FILESYSTEM ? "Filesystem" : "Check said",
                lines.isEmpty()
                        ? List.of("nothing")
                        : lines.subList(Math.max(0, lines.size() - MOST_OUTPUT_LINES), lines.size()));
        if (failure.cause() != CrashFailure.Cause.FILESYSTEM) {
            rows(out, "Files", files(failure));
        }
        if (failure.cut().untouched() && failure.acknowledged() == null) {
            rows(out, "Hint", List.of("the check fails before the command has done anything; see --setup"));
        }
        rows(out, "Open it", List.of(openCommand + " " + Human.shellWord(failure.saved())));
        return out.toString();
    }

    private String verdict() {
        if (result.failures().isEmpty()) {
            return complete ? "passed." : "interrupted, with no failure so far.";
        }
        boolean program = result.failures().stream().anyMatch(one -> one.cause() != CrashFailure.Cause.FILESYSTEM);
        return (program ? "FAILED" : "the FILESYSTEM FAILED") + (complete ? "." : ", and was interrupted.");
    }

    private static String moment(CrashFailure.Moment cut) {
        String when = (cut.afterExit() ? "after the command had ended" : "while the command ran")
                + (cut.commitsForced() ? ", with the filesystem's commits forced" : "");
        long atRisk = cut.writesKept() + cut.writesTorn() + cut.writesLost();
        if (cut.writesLost() == atRisk) {
            return when + "; nothing since the last flush was kept";
        }
        return when + "; of " + count(atRisk, "write") + " since the last flush: " + cut.writesKept() + " kept, "
                + cut.writesTorn() + " torn, " + cut.writesLost() + " lost";
    }

    private static List<String> files(CrashFailure failure) {
        List<String> rows = new ArrayList<>(failure.files().stream()
                .limit(MOST_FILES)
                .map(file -> file.path() + ": " + difference(file))
                .toList());
        if (failure.filesDiffering() > rows.size()) {
            rows.add("and " + (failure.filesDiffering() - rows.size()) + " more");
        }
        return rows.isEmpty() ? List.of("all as in the finished run") : rows;
    }

    private static String difference(FileDifference file) {
        String bytes = count(Objects.requireNonNullElse(file.bytes(), 0L), "byte");
        long finishedBytes = Objects.requireNonNullElse(file.finishedBytes(), 0L);
        String finished = Objects.equals(file.bytes(), file.finishedBytes())
                ? ""
                : " (" + count(finishedBytes, "byte") + " in the finished run)";
        return switch (file.how()) {
            case TORN -> "torn, " + bytes + finished;
            case OLD -> "old, " + bytes + finished;
            case EMPTY -> "empty" + finished;
            case MISSING -> "missing";
            case EXTRA -> "not in the finished run";
        };
    }

    private static String note(CrashResult.Remark remark) {
        return switch (remark) {
            case NOTHING_PRINTED ->
                "The command printed nothing, so $ACKED was empty. To test that updates last, have it print a line"
                        + " for each that it acknowledges.";
            case COMMITS_BY_CHANCE ->
                "This machine cannot hold the command up for a commit, which needs Linux 5.19 on x86-64 or ARM64. A"
                        + " bug between two quick system calls may be missed.";
            case CHECKS_CLASH ->
                "Checks that pass alone failed side by side, so they were run one at a time. They may share a file"
                        + " outside their directory, or need the host's network; --jobs 1 spares the attempt.";
            case GAVE_UP -> "The check hung several times, so the remaining states were not tried.";
        };
    }

    private static void rows(StringBuilder out, String label, List<String> lines) {
        out.append(lines.stream()
                .map(line -> Human.printable(line.replace('\t', ' ')))
                .collect(Collectors.joining("\n" + INDENT, label(label), "\n")));
    }

    private static String label(String word) {
        return Human.format("  %-14s", word);
    }

    private static String count(long number, String noun) {
        return Human.number((double) number) + " " + noun + (number == 1 ? "" : "s");
    }
}
