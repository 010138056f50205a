package dev.dreamdisk.tools.results;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dreamdisk.tools.origin.Shard;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.JsonFile;
import dev.dreamdisk.tools.text.LineReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What {@code replay --json} printed: a run, an array of runs, or several of either, one after another. */
public final class ResultFile {
    private static final Path STANDARD_INPUT = Path.of("-");
    private static final int HEAD_BYTES = 512;
    private static final String IMAGE_MAGIC = "DREAMDSK";
    private static final int FILE_TYPE_BITS = 0xf000;
    private static final int PIPE = 0x1000;
    private static final Pattern PART_OPENING = Pattern.compile("\\[\\s*+\\{\\s*+\"schema\"");

    private ResultFile() {}

    /** Whether to take this for results rather than for an image. It takes nothing out of a pipe. */
    public static boolean isOne(Path path) throws IOException {
        if (path.equals(STANDARD_INPUT)) {
            return true;
        }
        if (!Files.isReadable(path)) {
            return false;
        }
        if (!Files.isRegularFile(path)) {
            return ((Integer) Files.getAttribute(path, "unix:mode") & FILE_TYPE_BITS) == PIPE;
        }
        String head = head(path);
        return JsonFile.couldBegin(head)
                || (path.toString().matches("(?is).*\\.json(\\.\\w+)?") && !head.startsWith(IMAGE_MAGIC));
    }

    static String nameOf(Path path) {
        return path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }

    /** The runs that are sound. Each of {@code problems} names the file. */
    static List<RunResult> read(Path path, List<String> problems) {
        String name = nameOf(path);
        int earlierProblems = problems.size();
        List<@Nullable Object> items = new ArrayList<>();
        try {
            List<@Nullable Object> documents = documents(path, name, problems);
            if (documents.isEmpty() && problems.size() == earlierProblems) {
                problems.add(name + " is empty; its replay failed or has not ended");
            }
            for (Object document : documents) {
                items.addAll(document instanceof List<?> list ? list : Collections.singletonList(document));
            }
        } catch (IOException unreadable) {
            problems.add(String.valueOf(unreadable.getMessage()));
        }
        return runs(items, name, problems);
    }

    /** Only the first result that is refused is described, as the others are mostly like it. */
    private static List<RunResult> runs(List<@Nullable Object> items, String name, List<String> problems) {
        List<RunResult> runs = new ArrayList<>();
        String firstRefusal = null;
        for (int index = 0; index < items.size(); index++) {
            try {
                runs.add(run(items.get(index), name + (items.size() > 1 ? ", result " + (index + 1) : "")));
            } catch (IOException refused) {
                firstRefusal = firstRefusal == null ? refused.getMessage() : firstRefusal;
                if (index - runs.size() == Shard.MAX_RUNS) {
                    break;
                }
            }
        }
        if (firstRefusal != null) {
            int others = items.size() - runs.size() - 1;
            problems.add(firstRefusal + (others == 0 ? "" : " (and " + others + " more in that file)"));
        }
        return runs;
    }

    private static RunResult run(@Nullable Object item, String where) throws IOException {
        try {
            Node result = new Node("", item);
            requireReplay(result, where);
            return RunResult.read(result);
        } catch (IllegalArgumentException wrong) {
            throw new IOException(
                    where + ": " + wrong.getMessage() + "; give what 'replay --json' printed, unchanged", wrong);
        }
    }

    private static List<@Nullable Object> documents(Path path, String name, List<String> problems) throws IOException {
        if (path.equals(STANDARD_INPUT)) {
            return JsonFile.read(System.in, name, PART_OPENING, problems::add);
        }
        if (!Files.isReadable(path)) {
            throw new IOException(name
                    + (Files.exists(path)
                            ? ": permission denied; check its owner and mode"
                            : ": no such file or directory; check the path"));
        }
        if (Files.isRegularFile(path) && head(path).startsWith(IMAGE_MAGIC)) {
            throw new IOException(name + " is an image, which is reported on alone and only as HTML");
        }
        try (InputStream in = LineReader.openBytes(path)) {
            return JsonFile.read(in, name, PART_OPENING, problems::add);
        }
    }

    private static void requireReplay(Node result, String where) throws IOException {
        int schema = result.at("schema").count(Integer.MAX_VALUE);
        if (schema > Json.SCHEMA) {
            throw new IOException(where + " has schema " + schema + ", and this release reads up to " + Json.SCHEMA
                    + "; use a newer one");
        }
        if (result.child("run").value() == null) {
            throw new IOException(
                    where
                            + " has no key 'run', so it is from another command or an earlier release; make it with 'replay --json'");
        }
        if (!result.at("run.command").text().equals("replay")) {
            throw new IOException(where + " is not from replay; for a measurement, use 'measure --report'");
        }
    }

    private static String head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        }
    }
}
