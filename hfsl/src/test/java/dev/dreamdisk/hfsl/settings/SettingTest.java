package dev.dreamdisk.hfsl.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dreamdisk.model.chips.ChipFiles;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class SettingTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "size | 1.5GiB | 1536M",
                "size | 16 mb | 16M",
                "size | 1024g | 1T",
                "size | 16777217B | 16777217",
                "ssw | 0K | 0",
                "page-size | 16384 | 16K",
                "CODING | Shaped | shaped",
                "retire | TRUE | on",
                "retire | false | off",
                "retire | Off | off",
                "gc | Greedy | greedy",
                "gc | com.example.My$Policy | com.example.My$Policy",
                "channels | 01 | 1",
                "channels | 64 | 64",
                "spare | .0100 | 0.01",
                "spare | 2.0 | 2",
                "erase_us | 1e3 | 1000",
                "erase_us | 0.0 | 0",
                "disturb_scale | 0.00001 | 0.00001",
                "disturb_scale | 0.0000025 | 0.0000025",
                "disturb_scale | 25E-9 | 2.5e-8",
                "temperature | -40 | -40",
                "fill | AUTO | auto",
                "fill | 0.50 | 0.5",
                "pin | NONE | none",
                "pin | 0-1024k,64M-65M | 0-1M+64M-65M"
            })
    void aValueHasOneStoredSpelling(String key, String typed, String stored) {
        assertThat(Setting.named(key).normalize(typed)).isEqualTo(stored);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "size | 16777215 | 16M to 1T",
                "size | 1025G | 16M to 1T",
                "size | 99999999999999999999T | 16M to 1T",
                "size | 1X | 16M to 1T",
                "page_size | 3K | 2K, 4K, 8K, 16K",
                "channels | 0 | whole numbers from 1 to 64",
                "channels | 65 | whole numbers from 1 to 64",
                "spare | 0.009 | 0.01 to 2",
                "spare | 2.1 | 0.01 to 2",
                "spare | 1d | 0.01 to 2",
                "spare | NaN | 0.01 to 2",
                "retire | yes | on, off",
                "gc | oldest | greedy, cost-benefit, sqrt-age, marginal, or a class name with its package",
                "fill | 2 | auto, or 0.1 to 1",
                "pin | 5-5 | none, or up to 32",
                "pin | 1-2-3 | none, or up to 32",
                "pin | 1-2+ | none, or up to 32"
            })
    void aRefusalSaysWhatTheSettingTakes(String key, String typed, String takes) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Setting.named(key).normalize(typed))
                .withMessageStartingWith(key + " cannot be '" + typed + "'; it takes " + takes);
    }

    @Test
    void pinTakes32Ranges() {
        String ranges = String.join("+", Collections.nCopies(32, "0-1"));
        assertThat(Setting.PIN.normalize(ranges)).isEqualTo(ranges);
        assertThatIllegalArgumentException().isThrownBy(() -> Setting.PIN.normalize(ranges + "+0-1"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "chanels | did you mean channels?",
                "gx | 'dreamdisk set",
                "ec | did you mean ecc_bits or ecc?",
                "e | 'dreamdisk set"
            })
    void anUnknownKeyNamesThoseThatBeginAlike(String key, String hint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Setting.named(key))
                .withMessageStartingWith("unknown setting '" + key + "'; " + hint);
    }

    @ParameterizedTest
    @FieldSource("dev.dreamdisk.model.chips.ChipFiles#NAMES")
    void everyDefaultIsAValueThatItsSettingTakes(String chip) {
        Map<String, String> values = Settings.of(Map.of("chip", chip)).asMap();
        assertThat(values)
                .allSatisfy((key, value) ->
                        assertThat(Setting.named(key).normalize(value)).isEqualTo(value));
        assertThat(values.keySet())
                .containsAll(Toml.resource(ChipFiles.class, chip).keySet());
    }

    @Test
    void theHelpGivesTheMeaningTheValuesAndTheDefault() {
        assertThat(Setting.ERASE_US.help()).isEqualTo("Erasing a block. Takes 0 to 1000000; default 3000.");
        assertThat(Setting.ERASE_US.description()).isEqualTo("Erasing a block");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cell        | mlc, slc, tlc, qlc
            compression | lz4, zstd, none
            coding      | dream2, dream1, dream4, dream8, bdc, shaped, plain
            code_pages  | all, write-mostly
            gc          | greedy, cost-benefit, sqrt-age, marginal, or a class name with its package
            """)
    void theWordsOfAnEnumAreSpeltAsImagesStoreThemWithTheDefaultFirst(String key, String words) {
        assertThat(Setting.named(key).allowed()).isEqualTo(words);
    }
}
