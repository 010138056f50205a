package dev.dreamdisk.tools.watch;

import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WritesElsewhereTest {
    @Test
    void itNamesOneDirectoryForEachProgram() {
        List<Path> files = Stream.of(
                        "/var/lib/pg/15/main/pg_wal/01", "/var/lib/pg/15/main/base/5/16", "/var/log/my app/log")
                .map(Path::of)
                .toList();
        assertThatIOException()
                .isThrownBy(() -> new WritesElsewhere(100_000, files, false).requireNegligible(1_000_000))
                .withMessageEndingWith("add --path /var/lib/pg/15/main --path '/var/log/my app'");
    }

    @Test
    void aPidFileOrASmallShareDoesNotMatterUnlessItIsAll() {
        WritesElsewhere pidFile = new WritesElsewhere(4096, List.of(Path.of("/run/app/pid")), false);
        assertThatNoException().isThrownBy(() -> pidFile.requireNegligible(20_000));
        assertThatNoException()
                .isThrownBy(() -> new WritesElsewhere(25_000, List.of(), false).requireNegligible(1_000_000));
        assertThatIOException().isThrownBy(() -> pidFile.requireNegligible(0)).withMessageEndingWith("--path /run/app");
    }
}
