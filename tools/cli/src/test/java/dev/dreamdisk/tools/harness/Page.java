package dev.dreamdisk.tools.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, or one at the top level such as the README, by its path in the checkout. */
public record Page(String path) {
    private static final Pattern FENCED =
            Pattern.compile("^```(\\w*) ?(\\S*)\n(.*?)^```$", Pattern.DOTALL | Pattern.MULTILINE);

    /**
     * A fenced block.
     *
     * @param tag what a script needs beyond a package, or the name of the file that the block is; mostly empty
     */
    public record Block(String language, String tag, String text) {}

    public static List<Page> all() throws IOException {
        try (Stream<Path> files =
                Stream.concat(Files.list(Dreamdisk.ROOT), Files.walk(Dreamdisk.ROOT.resolve("docs")))) {
            return files.map(file -> Dreamdisk.ROOT.relativize(file).toString())
                    .filter(path -> path.endsWith(".md"))
                    .sorted()
                    .map(Page::new)
                    .toList();
        }
    }

    public Path file() {
        return Dreamdisk.ROOT.resolve(path);
    }

    public String text() {
        try {
            return Files.readString(file());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public String prose() {
        return FENCED.matcher(text()).replaceAll("");
    }

    public List<Block> blocks() {
        return FENCED.matcher(text())
                .results()
                .map(block -> new Block(block.group(1), block.group(2), block.group(3)))
                .toList();
    }

    public List<String> texts(String language, String tag) {
        return blocks().stream()
                .filter(block -> block.language.equals(language) && block.tag.equals(tag))
                .map(Block::text)
                .toList();
    }

    /** Saves the blocks that are files, as a reader would. */
    public void saveFiles(Path directory) throws IOException {
        for (Block block : blocks()) {
            if (block.tag.contains(".")) {
                Files.writeString(directory.resolve(block.tag), block.text);
            }
        }
    }
}
