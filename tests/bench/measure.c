/*
 * Runs a command and reports what it used. A child's peak memory starts at its parent's, so the
 * parent has to be a small program like this one and not the Python harness.
 *
 *     measure REPORT SECONDS COMMAND...
 *
 * writes the exit code, wall seconds, CPU seconds and peak kibibytes to the file REPORT. The code
 * is minus the signal's number if one ended the command; SIGALRM does so after SECONDS.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double wall_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double in_seconds(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

int main(int argc, char **argv)
{
    if (argc < 4) {
        fputs("usage: measure REPORT SECONDS COMMAND...\n", stderr);
        return 2;
    }
    double start = wall_clock();
    pid_t child = fork();
    if (child == 0) {
        alarm((unsigned)strtoul(argv[2], NULL, 10));
        execvp(argv[3], argv + 3);
        perror(argv[3]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        perror("measure");
        return 2;
    }
    double wall = wall_clock() - start;
    FILE *report = fopen(argv[1], "w");
    if (!report) {
        perror(argv[1]);
        return 2;
    }
    fprintf(report, "%d %f %f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            wall, in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime), usage.ru_maxrss);
    return fclose(report) == 0 ? 0 : 2;
}
