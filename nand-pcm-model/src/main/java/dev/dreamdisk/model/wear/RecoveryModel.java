package dev.dreamdisk.model.wear;

/** How much of the stress a cell sheds while it rests. */
public enum RecoveryModel {
    /** Mohan et al., equations 6 to 8. */
    EQUATIONS,
    /** A calibration: the recovered share that Mohan et al.'s Table 1 implies, interpolated in the logarithm of the gap. */
    TABLE,
    NONE
}
