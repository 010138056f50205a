package dev.dreamdisk.tools.trace.load;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.source.TraceReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that a user's paths stand for: themselves, all under a directory, or with {@code -} standard input. */
final class TraceFiles {
    private static final Path STANDARD_INPUT = Path.of("-");
    private static final Pattern PER_CPU = Pattern.compile("(.+\\.blktrace\\.)\\d+(\\.\\w+)?");

    private final List<Path> given;

    /** Each file, with whether the user named it or it was found in a directory. */
    private final Map<Path, Boolean> files = new LinkedHashMap<>();

    private final Set<Path> absolute = new HashSet<>();

    TraceFiles(List<Path> given) throws IOException {
        this.given = given;
        for (Path path : given) {
            if (path.equals(STANDARD_INPUT) || !Files.isDirectory(path)) {
                add(path, true);
                continue;
            }
            List<Path> inside = filesIn(path, Integer.MAX_VALUE);
            if (inside.isEmpty()) {
                throw new IOException(path + " is a directory with no files in it; name a file");
            }
            inside.forEach(file -> add(file, false));
        }
        for (Path path : given) {
            refuseSomeOfTheCpus(path);
        }
    }

    private void add(Path file, boolean named) {
        if (!absolute.add(file.toAbsolutePath().normalize())) {
            throw new IllegalArgumentException(nameOf(file) + " is given twice; --loops N repeats a trace");
        }
        files.put(file, named);
    }

    private static List<Path> filesIn(Path directory, int depth) throws IOException {
        try (Stream<Path> entries = Files.walk(directory, depth, FileVisitOption.FOLLOW_LINKS)) {
            // A link to a file that is gone may have been a piece of the trace, so opening it must fail.
            return entries.filter(entry -> Files.isRegularFile(entry) || !Files.exists(entry))
                    .sorted()
                    .toList();
        } catch (UncheckedIOException unreadable) {
            throw new IOException(
                    "cannot list all of " + directory + " (" + unreadable.getMessage() + "); name the files",
                    unreadable);
        }
    }

    private static String nameOf(Path path) {
        return path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }

    String name() {
        return nameOf(given.get(0)) + (given.size() == 1 ? "" : " and " + (given.size() - 1) + " more");
    }

    /** Returns the files that the reader looked into, which a README in a directory is not. */
    List<Input> readInto(TraceReader reader) throws IOException {
        List<Input> inputs = new ArrayList<>();
        for (Map.Entry<Path, Boolean> file : files.entrySet()) {
            if (file.getKey().equals(STANDARD_INPUT)) {
                read(System.in, STANDARD_INPUT, true, reader).ifPresent(inputs::add);
                continue;
            }
            try (InputStream in = LineReader.openBytes(file.getKey())) {
                read(in, file.getKey(), file.getValue(), reader).ifPresent(inputs::add);
            }
        }
        return inputs;
    }

    private static Optional<Input> read(InputStream in, Path path, boolean named, TraceReader reader)
            throws IOException {
        HashingStream hashing = new HashingStream(in);
        reader.read(hashing, nameOf(path), named);
        return hashing.wasRead() ? Optional.of(hashing.toEnd().asInput(Input.Purpose.TRACE, path)) : Optional.empty();
    }

    /** blktrace writes a file for each CPU, and each holds only a part of the requests. */
    private void refuseSomeOfTheCpus(Path named) throws IOException {
        Path first = named.toAbsolutePath().normalize();
        Matcher perCpu = PER_CPU.matcher(String.valueOf(first.getFileName()));
        Path directory = first.getParent();
        if (!perCpu.matches() || directory == null || !Files.isReadable(directory)) {
            return;
        }
        String suffix = perCpu.group(2) == null ? "" : perCpu.group(2);
        Pattern sibling = Pattern.compile(Pattern.quote(perCpu.group(1)) + "\\d+" + Pattern.quote(suffix));
        for (Path file : filesIn(directory, 1)) {
            String name = String.valueOf(file.getFileName());
            if (!absolute.contains(file) && sibling.matcher(name).matches() && Files.size(file) > 0) {
                throw new IOException(named + " holds the requests of one CPU, and " + name + " beside it those of"
                        + " another; name them all or their directory, or pipe in the one that you want");
            }
        }
    }
}
