package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Makes the OOM killer choose other processes before this one. Killing a device's server frees little, and leaves the
 * device's dirty pages with no way out of memory. Immutable.
 */
public final class OomShield {
    /** Changes nothing. */
    public static final OomShield NONE = new OomShield(List.of());

    private static final Path ADJUSTMENT = Path.of("/proc/self/oom_score_adj");

    /** As in the systemd unit. At -1000 the kernel would panic sooner than kill a server that is itself the cause. */
    private static final int SHIELDED = -900;

    private final List<String> resetPrefix;

    private OomShield(List<String> resetPrefix) {
        this.resetPrefix = resetPrefix;
    }

    /** An adjustment below zero was someone's choice, and stays. A failure is logged. */
    public static OomShield raise() {
        try {
            int before = Integer.parseInt(Files.readString(ADJUSTMENT).strip());
            if (before < 0) {
                return NONE;
            }
            Files.writeString(ADJUSTMENT, Integer.toString(SHIELDED));
            return new OomShield(
                    List.of("/bin/sh", "-c", "echo " + before + " >" + ADJUSTMENT + "; exec \"$@\"", "sh"));
        } catch (IOException e) {
            LoggerFactory.getLogger(OomShield.class)
                    .warn(
                            "cannot write {}; the OOM killer may choose the server, unless it has CAP_SYS_RESOURCE",
                            ADJUSTMENT);
            return NONE;
        }
    }

    /** The words to put before a command so that it does not inherit the shield. */
    public List<String> resetPrefix() {
        return resetPrefix;
    }
}
