package dev.pyrope.objects.internal.geo;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Chooses the cells to search for a region: the center's, and those of its eight neighbours that the region reaches into.
 * The cells' size and order decide the order of unsorted results, which members a search that stops early finds, and so
 * must be those of Redis.
 */
final class Cover {
    /** Half of the equator, in meters. */
    private static final double HALF_WORLD = 20037726.37;

    /** Steps to the east and to the north. */
    private static final int[][] NEIGHBOURS = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};

    private final double west;
    private final double east;
    private final double south;
    private final double north;
    private final Cell home;

    Cover(Region region) {
        double longitude = region.center().longitude();
        double latitude = region.center().latitude();
        west = longitude - region.longitudeSpan();
        east = longitude + region.longitudeSpan();
        south = latitude - region.latitudeSpan();
        north = latitude + region.latitudeSpan();
        Cell guess = Cell.at(longitude, latitude, level(region.reach(), Math.abs(latitude)));
        home = guess.level() == 1 || neighboursSuffice(guess) ? guess : Cell.at(longitude, latitude, guess.level() - 1);
    }

    /** A set, because on the coarsest level the neighbours on opposite sides are the same. */
    Set<Cell> cells() {
        Set<Cell> cells = new LinkedHashSet<>();
        cells.add(home);
        for (int[] step : NEIGHBOURS) {
            if (home.level() == 1 || reaches(step[0], step[1])) {
                cells.add(home.moved(step[0], step[1]));
            }
        }
        return cells;
    }

    private boolean reaches(int eastward, int northward) {
        return (eastward == 0 || (eastward > 0 ? east >= home.east() : west <= home.west()))
                && (northward == 0 || (northward > 0 ? north >= home.north() : south <= home.south()));
    }

    private boolean neighboursSuffice(Cell cell) {
        Cell southWest = cell.moved(-1, -1);
        Cell northEast = cell.moved(1, 1);
        return southWest.west() <= west
                && southWest.south() <= south
                && northEast.east() >= east
                && northEast.north() >= north;
    }

    /** The finest level whose cells are over twice the reach wide at the equator. Towards a pole they narrow. */
    private static int level(double reach, double latitude) {
        int level = Cell.FINEST + 2;
        while (level > 1 && Math.scalb(reach, level) >= HALF_WORLD) {
            level--;
        }
        int coarser = latitude > 80 ? 2 : latitude > 66 ? 1 : 0;
        return Math.max(1, Math.min(Cell.FINEST, level - coarser));
    }
}
