package dev.dreamdisk.tools.measure;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Lays a run's pages on a twin, loop after loop. Each {@link Habit} has a stretch of the twin, scaled as the twin is,
 * round which its pages go. What lies between holds static data. One thread owns an instance.
 *
 * <pre>
 *  | stays | circles | scatters | static | moves on |
 * </pre>
 */
final class Tracks {
    /** A handful of busy pages is no fewer on a smaller twin. */
    private static final long UNSCALED_PAGES = 1024;

    private static final class Track {
        private final long start;
        private final long pages;
        private long shift;

        Track(long start, long pages) {
            this.start = start;
            this.pages = Math.max(1, pages);
        }
    }

    private final Habits habits;
    private final Map<Habit, Track> tracks = new EnumMap<>(Habit.class);
    private final SplittableRandom random = new SplittableRandom(1);

    /** {@code scale} is the twin's size over the drive's. */
    Tracks(Habits habits, long journalPages, long twinPages, double scale, double used) {
        this.habits = habits;
        long next = 0;
        // The free space keeps a hundredth, whatever the command has filled.
        long most = twinPages - twinPages / 100;
        for (Habit habit : List.of(Habit.STAYS, Habit.CIRCLES, Habit.SCATTERS)) {
            long whole = habit == Habit.CIRCLES ? journalPages : habits.pages(habit);
            long pages = Math.min(
                    most - next, Math.max(Math.min(whole, UNSCALED_PAGES), Math.round((double) whole * scale)));
            tracks.put(habit, new Track(next, pages));
            next += pages;
        }
        long free = Math.max(twinPages - most, Math.round((double) (twinPages - next) * (1 - used)));
        tracks.put(Habit.MOVES_ON, new Track(twinPages - free, free));
    }

    long page(int entry) {
        return page(habits.of(entry), habits.place(entry));
    }

    /** In this loop. */
    long page(Habit habit, long place) {
        Track track = track(habit);
        return track.start + Math.floorMod(place + track.shift, track.pages);
    }

    /** Where the free space begins. It runs to the twin's end. */
    long firstFreePage() {
        return track(Habit.MOVES_ON).start;
    }

    void nextLoop() {
        track(Habit.CIRCLES).shift += habits.pages(Habit.CIRCLES);
        track(Habit.MOVES_ON).shift += habits.pages(Habit.MOVES_ON);
        track(Habit.SCATTERS).shift = random.nextLong(track(Habit.SCATTERS).pages);
    }

    private Track track(Habit habit) {
        return Objects.requireNonNull(tracks.get(habit));
    }
}
