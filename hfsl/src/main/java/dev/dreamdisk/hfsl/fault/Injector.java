package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.settings.Sizes;
import java.util.List;
import java.util.function.Predicate;

/**
 * Sets and clears the faults of an open drive. None of it flushes the modelled cache. A refusal is an {@link
 * IllegalArgumentException}, and changes nothing.
 */
public interface Injector {
    /** Whether it is a power cut that nothing places, which is for {@link #cutPower} and not for {@link #inject}. */
    static boolean isImmediateCut(Fault fault) {
        boolean unplaced = fault.kind() == Fault.Kind.POWER_CUT
                && fault.afterWrites() == 0
                && fault.chance() == 1
                && fault.start() == 0
                && fault.end() == Fault.TO_THE_END;
        if (unplaced && fault.count() > 1) {
            throw new IllegalArgumentException(
                    "power cuts that repeat need a number of writes, a chance or a range to place them");
        }
        return unplaced;
    }

    /** Refuses a drive on which a power cut would spare writes that are in its cache. */
    static void checkCuttable(Settings settings) {
        if (!settings.isOn(Setting.POWER_PROTECTION)
                && settings.bytes(Setting.WRITE_CACHE) > Unflushed.MAX_CACHE_BYTES) {
            String most = Sizes.format(Unflushed.MAX_CACHE_BYTES);
            throw new IllegalArgumentException("a power cut can take back at most " + most + ", and this drive caches "
                    + Sizes.format(settings.bytes(Setting.WRITE_CACHE)) + "; set write_cache=" + most);
        }
    }

    /** Oldest first. */
    List<ActiveFault> list();

    ActiveFault inject(Fault fault) throws DriveException;

    /** Returns those that it removed. */
    List<ActiveFault> clear(Predicate<ActiveFault> which) throws DriveException;

    /** Every change so far must be committed. Only the seed and the tear of {@code cut} count. */
    PowerLoss cutPower(Fault cut) throws DriveException;

    /** Whether the last write has brought a power cut about. It is to be committed and answered first. */
    boolean isCutDue();

    /** Only if {@link #isCutDue}. */
    PowerLoss cutDuePower() throws DriveException;

    /** By how much the answer to the last request is to be delayed. */
    long delayNanos();
}
