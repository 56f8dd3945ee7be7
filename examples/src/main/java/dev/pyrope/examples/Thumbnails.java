package dev.pyrope.examples;

import dev.pyrope.Codec;
import dev.pyrope.cache.Cache;
import java.util.Arrays;
import java.util.concurrent.ConcurrentMap;

/** Keeps what is costly to make in a {@link Cache} of a fixed size, which drops what nobody has asked for lately. */
final class Thumbnails {
    private static final long LOGO = 0;

    public static void main(String[] args) {
        try (Cache cache = Cache.builder().memory(16 << 20).open()) {
            ConcurrentMap<Long, byte[]> thumbnails = cache.map(Codec.int64(), Codec.bytes());

            for (long photo = 1; photo <= 10_000; photo++) { // 40 MB in all
                thumbnails.computeIfAbsent(LOGO, Thumbnails::render);
                thumbnails.computeIfAbsent(photo, Thumbnails::render);
            }

            System.out.println("the logo is kept: " + thumbnails.containsKey(LOGO));
            System.out.println("the first photo is kept: " + thumbnails.containsKey(1L));
            System.out.println("the last photo is kept: " + thumbnails.containsKey(10_000L));
        }
    }

    private static byte[] render(long photo) {
        byte[] pixels = new byte[4000];
        Arrays.fill(pixels, (byte) photo);
        return pixels;
    }

    private Thumbnails() {}
}
