package dev.pyrope.resp.dispatch;

import java.util.SortedMap;

/**
 * What one command's calls came to.
 *
 * @param rejected the requests that were refused before they ran
 * @param failed the calls that ended with an error
 * @param durations how many calls took up to each number of nanoseconds, and more than the number before it; to within an eighth
 */
public record CommandStats(long calls, long nanos, long rejected, long failed, SortedMap<Long, Long> durations) {}
