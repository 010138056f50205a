package dev.dreamdisk.tools.attach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.kernel.FileSpace;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An image whose file lives in memory. It is sparse, so nothing shows that it cannot fit until it has grown.
 *
 * @param growthBytes what a full drive takes beyond what the file holds now
 * @param filesystemBytes what is free in its filesystem
 * @param memoryBytes what is available in memory and swap
 */
public record TmpfsImage(long growthBytes, long filesystemBytes, long memoryBytes) {
    private static final Logger LOG = LoggerFactory.getLogger(TmpfsImage.class);
    private static final String UNIFIED = "0::/";

    /**
     * Logs a warning if the image is on tmpfs and cannot grow to its full size. Failing to find out is not an error.
     */
    public static void warnIfTooLarge(Path image) {
        try {
            FileStore store = Files.getFileStore(image);
            if (store.type().endsWith("tmpfs")) {
                // A tmpfs with no limit reports a size of zero.
                long filesystemBytes = store.getTotalSpace() == 0 ? Long.MAX_VALUE : store.getUsableSpace();
                long memoryBytes = availableBytes(Path.of("/"));
                new TmpfsImage(Files.size(image) - FileSpace.allocatedBytes(image), filesystemBytes, memoryBytes)
                        .warning()
                        .ifPresent(warning -> LOG.warn("{} {}", image, warning));
            }
        } catch (IOException e) {
            LOG.debug("cannot tell whether {} fits", image, e);
        }
    }

    /**
     * The free memory and swap, from the /proc and /sys under this root. The pages of a tmpfs count against the control
     * group that writes them.
     */
    static long availableBytes(Path root) throws IOException {
        List<String> meminfo = Files.readAllLines(root.resolve("proc/meminfo"), ISO_8859_1);
        return Math.min(bytesOf(meminfo, "MemAvailable:"), groupLimitBytes(root)) + bytesOf(meminfo, "SwapFree:");
    }

    /** The "kB" of /proc/meminfo are KiB. */
    private static long bytesOf(List<String> meminfo, String name) {
        return meminfo.stream()
                .map(line -> line.split(" +", -1))
                .filter(words -> words[0].equals(name))
                .mapToLong(words -> Long.parseLong(words[1]) * 1024)
                .sum();
    }

    /** The lowest limit of this process's control group and those above it, in version 2 of their interface. */
    private static long groupLimitBytes(Path root) throws IOException {
        Path top = root.resolve("sys/fs/cgroup");
        Path group = Files.readAllLines(root.resolve("proc/self/cgroup"), UTF_8).stream()
                .filter(line -> line.startsWith(UNIFIED))
                .map(line -> top.resolve(line.substring(UNIFIED.length())))
                .findFirst()
                .orElse(top);
        long limitBytes = Long.MAX_VALUE;
        for (; group != null && group.startsWith(top); group = group.getParent()) {
            Path file = group.resolve("memory.max");
            String limit = Files.exists(file) ? Files.readString(file).strip() : "max";
            if (!limit.equals("max")) {
                limitBytes = Math.min(limitBytes, Long.parseLong(limit));
            }
        }
        return limitBytes;
    }

    Optional<String> warning() {
        if (growthBytes <= Math.min(filesystemBytes, memoryBytes)) {
            return Optional.empty();
        }
        String lack = memoryBytes < filesystemBytes
                ? Human.bytes((double) memoryBytes) + " of memory is available, so the OOM killer may end programs"
                : Human.bytes((double) filesystemBytes) + " is free there, so writes may fail";
        return Optional.of("is on tmpfs and can grow by " + Human.bytes((double) growthBytes) + ", but only " + lack
                + "; move it to a disk, or use a smaller drive");
    }
}
