package dev.dreamdisk.tools.trace.line;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WordCacheTest {
    private final WordCache spellings = new WordCache();

    @Test
    void itAgreesWithAMapWhereverInALineTheWordStands() {
        Map<String, Integer> reference = new HashMap<>();
        SplittableRandom random = new SplittableRandom(1);
        for (int step = 0; step < 5000; step++) {
            String word = Integer.toString(random.nextInt(2000), 3);
            int from = random.nextInt(4);
            byte[] bytes = ("1".repeat(from) + word + "2".repeat(random.nextInt(3))).getBytes(UTF_8);
            assertThat(spellings.get(bytes, from, from + word.length()))
                    .isEqualTo(reference.getOrDefault(word, WordCache.UNKNOWN));
            if (reference.putIfAbsent(word, step) == null) {
                spellings.put(bytes, from, from + word.length(), step);
            }
        }
    }

    @Test
    void aLongWordIsNotKeptButAShortOneFarIntoALineIs() {
        byte[] bytes = new byte[4000];
        spellings.put(bytes, 0, 4000, 1);
        spellings.put(bytes, 3990, 4000, 2);
        assertThat(spellings.get(bytes, 0, 4000)).isEqualTo(WordCache.UNKNOWN);
        assertThat(spellings.get(bytes, 0, 10)).isEqualTo(2);
    }

    @Test
    void itStopsGrowing() {
        byte[] word = {};
        for (int value = 0; value < 150_000; value++) {
            word = Integer.toString(value).getBytes(UTF_8);
            spellings.put(word, 0, word.length, value);
        }
        assertThat(spellings.get(word, 0, word.length)).isEqualTo(WordCache.UNKNOWN);
        assertThat(spellings.get(new byte[] {'7'}, 0, 1)).isEqualTo(7);
    }
}
