package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.dreamdisk.hfsl.api.Hint;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingWarningsTest {
    private static final long AMPLE_HEAP = 1L << 40;

    @ParameterizedTest
    @CsvSource({
        "ecc_bits=1, true",
        "reference_cycles=1, true",
        "reference_cycles=30, false",
        "ecc_bits=1 retire=off, false"
    })
    void itWarnsOfJustTheDrivesThatCannotBeFilledOnce(String changes, boolean dies) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=off compression=none " + changes, 1);
        Throwable refusal = catchThrowable(() -> Drives.writePages(drive, 0, Drives.pages(drive), Hint.NONE));
        assertThat(refusal != null).isEqualTo(dies);
        assertThat(SettingWarnings.warnings(drive.settings(), AMPLE_HEAP))
                .hasSize(dies ? 1 : 0)
                .allMatch(warning -> warning.contains("wears out before it is full once"));
    }

    @Test
    void itWarnsOfAHeapThatAFullDriveWouldOutgrow() {
        // The map alone takes 8 bytes for each of 2^28 pages.
        assertThat(SettingWarnings.warnings(Drives.settings("size=1T"), 2L << 30))
                .singleElement()
                .asString()
                .contains("heap of 2048 MiB", "-Xmx");
        assertThat(SettingWarnings.warnings(Drives.settings("size=1G"), 128 << 20))
                .isEmpty();
        // That drive needs 7,173 MiB, and 7 bytes a page are 1,792 more.
        assertThat(SettingWarnings.warnings(Drives.settings("size=1T"), 8L << 30))
                .isEmpty();
        assertThat(SettingWarnings.warnings(Drives.settings("size=1T separation=adaptive"), 8L << 30))
                .singleElement()
                .asString()
                .contains("-Xmx8965m");
        // A power cut may need four times the cache, and 64 MiB for trims.
        assertThat(SettingWarnings.warnings(Drives.settings("size=1T power_protection=off write_cache=16M"), 2L << 30))
                .singleElement()
                .asString()
                .contains("-Xmx" + (7173 + 4 * 16 + 64) + "m");
    }
}
