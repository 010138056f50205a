package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.Settings;
import java.util.stream.Stream;

/** Checks the policies that a user has written, and tells their failures from the drive's own. */
public final class UserPolicies {
    private UserPolicies() {}

    /** Throws {@link IllegalArgumentException} if the settings name a class that cannot be loaded as a policy. */
    public static void check(Settings settings) {
        Policies.of(settings);
    }

    /** Whether the error says that a policy gave an impossible answer. Its message then names the policy. */
    public static boolean isBadChoice(Throwable error) {
        return error instanceof Policies.BadChoice;
    }

    /** Whether a user's policy is to blame for an error: it chose wrongly, or the error came out of its code. */
    public static boolean caused(Throwable error) {
        return isBadChoice(error) || Stream.of(error.getStackTrace()).anyMatch(frame -> isUsers(frame.getClassName()));
    }

    private static boolean isUsers(String className) {
        try {
            Class<?> type =
                    Class.forName(className, false, Thread.currentThread().getContextClassLoader());
            return !type.getPackageName().equals(Policies.class.getPackageName())
                    && Stream.of(GcPolicy.class, PlacementPolicy.class, StreamPolicy.class)
                            .anyMatch(policy -> policy.isAssignableFrom(type));
        } catch (ClassNotFoundException | LinkageError hidden) {
            return false;
        }
    }
}
