package dev.dreamdisk.tools.scratch;

/** Java ignores a Ctrl-C while it deals with an earlier one. */
public final class Interrupts {
    private static final int SIGINT = 2;
    private static final long SIG_DFL = 0;

    private Interrupts() {}

    /** For when there is nothing left to clean up. */
    public static void letTheNextEndTheProcess() {
        Ioctls.loadLibc().signal(SIGINT, SIG_DFL);
    }
}
