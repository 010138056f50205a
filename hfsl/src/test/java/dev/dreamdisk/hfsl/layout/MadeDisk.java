package dev.dreamdisk.hfsl.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** A sparse file, for the filesystems' own tools to work on. */
public record MadeDisk(Path path) implements DiskBytes {
    private static final int NOT_FOUND = 127;

    /** The command finds the file in {@code $disk}. */
    public static MadeDisk of(Path directory, String size, String command) throws IOException {
        MadeDisk disk = new MadeDisk(Files.createTempFile(directory, "disk", ".img"));
        disk.run("truncate -s " + size + " $disk && " + command);
        return disk;
    }

    /** Returns what a shell command prints, and skips the test if a program is missing. */
    public String run(String command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", command).redirectErrorStream(true);
        builder.directory(path.getParent().toFile());
        builder.environment().put("disk", path.getFileName().toString());
        builder.environment().put("LC_ALL", "C");
        builder.environment().merge("PATH", ":/usr/sbin:/sbin", String::concat);
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        int status = process.onExit().join().exitValue();
        assumeFalse(status == NOT_FOUND, output);
        assertThat(status).as(output).isZero();
        return output;
    }

    public byte[] bytes() throws IOException {
        return Files.readAllBytes(path);
    }

    public DiskLayout layout() throws IOException {
        return LayoutReader.read(this, Files.size(path));
    }

    @Override
    public void read(long offset, byte[] into) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(offset);
            file.readFully(into);
        }
    }
}
