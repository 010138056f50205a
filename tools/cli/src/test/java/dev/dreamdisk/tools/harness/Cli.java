package dev.dreamdisk.tools.harness;

import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.tools.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The {@code dreamdisk} command in this JVM, which is quicker for all but {@code serve}. */
public final class Cli {
    private Cli() {}

    public static Result run(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                Stream.of(words).map(String::valueOf).toArray(String[]::new),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Result(status, out.toString(), err.toString());
    }

    /** Writes a new image over in order, so often that its cost has settled. */
    public static Path settledImage(Path image, Map<String, String> settings) throws IOException {
        try (Drive drive = Drive.create(image, settings)) {
            for (int pass = 0; pass < 6; pass++) {
                drive.write(0, ByteBuffer.allocate((int) drive.sizeBytes()), Hint.NONE);
            }
        }
        return image;
    }

    /** A 16M image whose garbage collection is under way. */
    public static Path usedImage(Path image) throws IOException {
        byte[] text = SampleData.text(1 << 20);
        SplittableRandom random = new SplittableRandom(1);
        try (Drive drive = Drive.create(image, Map.of("size", "16M"))) {
            for (int i = 0; i < 8000; i++) {
                drive.write(
                        4096L * random.nextInt(4090),
                        ByteBuffer.wrap(text, random.nextInt(1 << 19), 4096 << random.nextInt(3)),
                        Hint.NONE);
            }
        }
        return image;
    }
}
