package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PolicyFailureTest {
    @TempDir
    Path directory;

    /** It names a stream that it does not have. */
    public static class Astray implements StreamPolicy {
        @Override
        public int streams() {
            return 1;
        }

        @Override
        public int written(int page, Hint hint, PageHistory history) {
            return 7;
        }

        @Override
        public int moved(int page, PageHistory history) {
            return 0;
        }
    }

    /** It has a bug. */
    public static final class Buggy extends Astray {
        @Override
        public int written(int page, Hint hint, PageHistory history) {
            return List.of(0).get(page + 1);
        }
    }

    @Test
    void aUsersPolicyIsBlamedAndNotTheProgram() throws IOException {
        Path trace = Files.writeString(
                directory.resolve("t.csv"), "time_us,operation,offset_bytes,size_bytes\n0,write,0,65536\n");
        assertThat(replay(trace, Astray.class)).contains("your policy failed", "chose stream 7");
        assertThat(replay(trace, Buggy.class)).contains("your policy failed", "IndexOutOfBounds");
        assertThat(ErrorLine.unexpected(new IllegalStateException("a bug"))).startsWith("internal error");
    }

    private static String replay(Path trace, Class<?> policy) {
        Result result = Cli.run("replay", trace, "--set", "separation=" + policy.getName());
        assertThat(result.status()).isOne();
        return result.err();
    }
}
