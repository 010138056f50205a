package dev.dreamdisk.hfsl.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TomlTest {
    @Test
    void valuesKeepTheirOrderAndAreSpelledAsOneWouldTypeThem() throws IOException {
        String text = """
                # r\u00e9glages
                temperature = 30.0
                seed = 1_000
                rated_cycles = 1e4
                beta = 1e99
                spare = nan
                pins = [
                  "0-1M",  # the superblock

                  "8M-9M",
                ]
                none = []
                [serve]
                run = '''
                a # b
                c'''
                tls = { on = true }
                """;
        assertThat(read(text))
                .containsExactly(
                        entry("temperature", "30"),
                        entry("seed", "1000"),
                        entry("rated_cycles", "10000"),
                        entry("beta", "1E+99"),
                        entry("spare", "NaN"),
                        entry("pins", "0-1M,8M-9M"),
                        entry("none", ""),
                        entry("serve.run", "a # b\nc"),
                        entry("serve.tls.on", "true"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spare = 0,07|, line 2: not valid TOML",
                "coding = plain|, line 2: not valid TOML",
                "size = 8G|, line 2: not valid TOML",
                "; a comment|, line 2: not valid TOML",
                "seed = 2|Duplicate key",
                "pins = [[1]]|: pins holds an array or a table",
                "name = \"caf\u00e9\"|: name has a value that is not UTF-8"
            })
    void whatIsWrongIsNamed(String line, String cause) {
        assertThatIOException()
                .isThrownBy(() -> read("seed = 1\n" + line + "\nssw = 0\n"))
                .withMessageStartingWith("p.toml")
                .withMessageContaining(cause);
    }

    /** The largest seeds are among those that a parser may get wrong. */
    @ParameterizedTest
    @CsvSource({"2147483648", "999999999999999999", "1234567890123456789", "9223372036854775807"})
    void aLongNumberKeepsItsDigits(String seed) throws IOException {
        assertThat(read("seed = " + seed)).containsEntry("seed", seed);
    }

    @Test
    void aLargeFileIsRefused() {
        assertThatIOException().isThrownBy(() -> read("#\n".repeat(1 << 18))).withMessageContaining("256 KiB");
    }

    private static Map<String, String> read(String text) throws IOException {
        return Toml.read(new ByteArrayInputStream(text.getBytes(ISO_8859_1)), "p.toml");
    }
}
