package dev.dreamdisk.model.chips;

import java.util.List;

/** The built-in chips. Each is the TOML file of its name that lies beside this class. */
public final class ChipFiles {
    public static final List<String> NAMES = List.of("mlc", "slc", "tlc-ct", "tlc-fg", "qlc");

    private ChipFiles() {}
}
