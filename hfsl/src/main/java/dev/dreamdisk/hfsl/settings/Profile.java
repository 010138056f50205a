package dev.dreamdisk.hfsl.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The built-in starting points for a drive's settings. Each is a TOML file beside this class, with its sources. */
public enum Profile {
    MLC("the papers' drive"),
    SLC("the papers' drive in SLC"),
    DSAL("the prototype of Li et al."),
    ENDURANCE("the papers' drive, set to last longest"),
    CONVENTIONAL("the papers' conventional MLC drive"),
    EMMC("a TLC eMMC part"),
    EMMC_PSLC("an eMMC part in pseudo-SLC mode"),
    MICROSD("a microSD card with a page map"),
    MICROSD_BASIC("a cheap microSD card"),
    SATA("a consumer SATA drive"),
    NVME("a fast consumer NVMe drive"),
    ENTERPRISE("a data-centre SATA drive"),
    QLC("a read-heavy QLC drive");

    /** Apart from the profiles, whose directory ships as examples. */
    private static final String EDITIONS = "/dev/dreamdisk/hfsl/editions/";

    private final String kind;

    Profile(String kind) {
        this.kind = kind;
    }

    public static Optional<Profile> named(String name) {
        return Arrays.stream(values())
                .filter(profile -> profile.key().equalsIgnoreCase(name))
                .findFirst();
    }

    public static List<String> names() {
        return Arrays.stream(values()).map(Profile::key).toList();
    }

    public String key() {
        return ValueType.spell(this);
    }

    /** The kind of drive that the profile stands for, in words. */
    public String kind() {
        return kind;
    }

    /** The settings in which it differs from the defaults. */
    public Map<String, String> settings() {
        return Toml.resource(Profile.class, key());
    }

    /** The same, as an edition of the profiles had them. */
    Map<String, String> settings(String edition) {
        Map<String, String> settings = settings();
        if (!edition.equals(Setting.PROFILE_EDITION.defaultValue())) {
            String table = key() + ".";
            Toml.resource(Profile.class, EDITIONS + edition).forEach((key, value) -> {
                if (key.startsWith(table) || !key.contains(".")) {
                    settings.put(key.replace(table, ""), value);
                }
            });
        }
        return settings;
    }
}
