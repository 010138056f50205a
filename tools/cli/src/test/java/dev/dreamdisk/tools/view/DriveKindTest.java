package dev.dreamdisk.tools.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.settings.Profile;
import dev.dreamdisk.hfsl.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DriveKindTest {
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"MLC", "SLC", "DSAL", "ENDURANCE"})
    void aDriveOfAShopIsUnchangedAtEverySize(Profile profile) {
        for (String size : List.of("64M", "1T")) {
            assertThat(DriveKind.of(Settings.of(Map.of("profile", profile.key(), "size", size))))
                    .isEqualTo(profile.kind() + " (profile " + profile.key() + ")");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "size=1G | (profile mlc). It has PCM and compression, which a drive in a shop does not",
                "profile=dsal | (profile dsal). It has PCM, which a drive in a shop does not",
                "profile=sata coding=dream1 | (profile sata, changed). It has compression, which a drive in a shop does not",
                "profile=emmc profile_edition=1 | (profile emmc, earlier edition)",
                "profile=emmc profile_edition=1 slc_role=metadata | (profile emmc, earlier edition, changed)",
                "profile=sata seed=2 dies=1 | (profile sata, changed)"
            })
    void theKindSaysWhatAShopsDriveLacksAndWhetherItWasChanged(String given, String end) {
        assertThat(DriveKind.of(settings(given))).endsWith(end);
    }

    @ParameterizedTest
    @CsvSource({"cell=slc, PAPERS", "cell=tlc, MEASURED", "chip=qlc rber_fresh=1e-5, USER", "beta=2, USER"})
    void theChipsBasisIsTheUsersOnceAConstantIsChanged(String given, ChipBasis basis) {
        assertThat(ChipBasis.of(settings(given))).isEqualTo(basis);
    }

    private static Settings settings(String words) {
        return Settings.of(Stream.of(words.split(" "))
                .map(word -> word.split("="))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }
}
