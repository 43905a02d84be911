package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/need"
)

func exitOf(t *testing.T, cmd *exec.Cmd, want int) string {
	t.Helper()
	said, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != want {
		t.Fatalf("%s: %v, want exit status %d\n%s", cmd, err, want, said)
	}
	return string(said)
}

// interrupt starts a run and signals it once it has written the given file.
func interrupt(t *testing.T, line, file string, signal os.Signal) (stdout string, status int) {
	t.Helper()
	var printed strings.Builder
	cmd := exec.CommandContext(t.Context(), program(t), strings.Fields(line)...)
	cmd.Stdout = &printed
	must(t, cmd.Start())
	ended := make(chan int, 1)
	go func() {
		_ = cmd.Wait() // the status tells more
		ended <- cmd.ProcessState.ExitCode()
	}()
	for {
		select {
		case status := <-ended:
			t.Fatalf("the run ended, with status %d, before it could be stopped", status)
		case <-time.After(time.Millisecond):
		}
		if _, err := os.Stat(file); err == nil {
			must(t, cmd.Process.Signal(signal))
			status = <-ended
			return printed.String(), status
		}
	}
}

func TestAThousandPagesKilledAndResumed(t *testing.T) {
	inNewFolder(t)
	collection(t, 1000)
	write(t, "in/quire 0/7.pgm", "")
	write(t, "in/quire 4/400.pgm", read(t, "in/quire 4/400.pgm")[:5000])
	write(t, "in/quire 9/999.pgm", "<html>404</html>")
	tally(t, 997, 0, 3, "binarize in -o unbroken --sidecar")

	const line = "binarize in -o out --sidecar"
	interrupt(t, line, "out/quire 1/150.tif", syscall.SIGKILL)
	printed, status := interrupt(t, line+" --json", "out/quire 3/350.tif", syscall.SIGINT)
	if got := decode[report](t, printed); status != exitFailed || got.Skipped == 0 || got.Written == 0 || got.Cancelled == 0 || len(got.Pages) != 1000 {
		t.Errorf("Ctrl+C: exit status %d, %d skipped, %d written, %d cancelled", status, got.Skipped, got.Written, got.Cancelled)
	}
	interrupt(t, line, "out/quire 6/650.tif", syscall.SIGKILL)
	done, err := filepath.Glob("out/*/*.tif")
	if must(t, err); len(done) == 997 {
		t.Fatal("the kill came too late to prove anything")
	}
	tally(t, 997-len(done), len(done), 3, line)
	sameFolders(t, "unbroken", "out")
}

func TestAStoppedRunLeavesTheEarlierFile(t *testing.T) {
	inNewFolder(t)
	collection(t, 200)
	cli(t, exitDone, "binarize in -o out/book.tif --method otsu")
	before := read(t, "out/book.tif")
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		stages := fmt.Sprint("stages", int(signal))
		interrupt(t, "binarize in -o out/book.tif --stages "+stages, stages+"/quire 0/9.final.png", signal)
		if read(t, "out/book.tif") != before {
			t.Errorf("%s: the file has changed", signal)
		}
	}
	cli(t, exitDone, "binarize in -o out/book.tif --method sauvola")
	holds(t, "out", "book.tif")
}

func TestShardsUnderGNUParallel(t *testing.T) {
	parallel := need.Tool(t, "parallel")
	inNewFolder(t, "in/a.png", "in/a.tif")
	collection(t, 20)
	master(t, "in/many.tif", 1, 2, 3, 4, 5)
	tally(t, 27, 0, 0, "binarize in -o single")

	cmd := exec.Command(parallel, "--will-cite", "-j4", "-q", program(t), "binarize", "in", "-o", "in/out", "--shard", "{}/4", "--report", "{}.json", ":::", "1", "2", "3", "4")
	cmd.Env = append(os.Environ(), "PARALLEL_HOME="+t.TempDir())
	exitOf(t, cmd, exitDone)
	sameFolders(t, "single", "in/out")
	written := 0
	for shard := 1; shard <= 4; shard++ {
		got := decode[report](t, read(t, fmt.Sprint(shard, ".json")))
		if written += got.Written; got.Written != len(got.Pages) || got.Written < 5 {
			t.Errorf("shard %d wrote %d of its %d pages", shard, got.Written, len(got.Pages))
		}
	}
	if written != 27 {
		t.Errorf("the shards wrote %d pages", written)
	}
	tally(t, 0, 0, 0, "binarize in -o in/out --shard 99/99")
	tally(t, 27, 0, 0, "binarize in/out -o book.tif --method otsu --raw")
	if !inkAt(t, "book.tif", 3).Equal(inkAt(t, "single/many_0002.tif", 0)) {
		t.Error("joining the pages has changed one")
	}
}

func TestPermissions(t *testing.T) {
	folder, err := os.MkdirTemp("", "inklift") // the test's own folders are closed to other users
	must(t, err)
	t.Cleanup(func() {
		must(t, os.Chmod(filepath.Join(folder, "in/closed"), 0o755))
		os.RemoveAll(folder)
	})
	t.Chdir(folder)
	master(t, "in/a.png", 1)
	master(t, "in/closed/b.png", 2)
	write(t, "cli", read(t, program(t)))
	must(t, os.Mkdir("locked", 0o555))
	must(t, os.Mkdir("open", 0o777))
	for path, mode := range map[string]os.FileMode{".": 0o755, "cli": 0o755, "in": 0o755, "in/a.png": 0o444, "in/closed": 0, "open": 0o777} {
		must(t, os.Chmod(path, mode))
	}
	asUser := func(line string) string {
		cmd := exec.Command("./cli", strings.Fields(line)...)
		if os.Geteuid() == 0 { // nothing is closed to root
			const nobody = 65534
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		return exitOf(t, cmd, exitFailed)
	}
	for _, flags := range []string{"-o locked", "-o locked/new", "in/a.png in -o locked/book.tif", "-o open --report locked/r.csv", "-o open --stages locked"} {
		mentions(t, asUser("binarize in/a.png "+flags), "locked", "permission")
	}
	holds(t, "locked")
	holds(t, "open")
	mentions(t, asUser("binarize in -o open"), "cannot read the folder", "closed", "1 written")
}

func noisyMasters(t *testing.T) {
	t.Helper()
	inNewFolder(t)
	save(t, "in/1.png", 300, corpus.Noise(1, 900, 900))
	save(t, "in/2.png", 300, corpus.Noise(2, 900, 900))
	must(t, os.Mkdir("out", 0o777))
}

var largeOutputs = []string{"out", "out --format png", "out --format pbm", "out/book.tif", "out/book.pdf"}

func TestAWriteThatStopsHalfWayKeepsTheEarlierFile(t *testing.T) {
	for _, out := range largeOutputs {
		noisyMasters(t)
		line := "binarize in --method otsu --raw -o " + out
		cli(t, exitDone, line)
		before := contents(t, "out")
		said := exitOf(t, exec.Command("sh", "-c", `ulimit -f 40 && exec "$0" `+line+" --overwrite", program(t)), exitFailed)
		mentions(t, said, "cannot write", "too large", "2 failed")
		if !maps.Equal(before, contents(t, "out")) {
			t.Errorf("%s has changed", out)
		}
	}
}

func TestAFullDiskLeavesNothing(t *testing.T) {
	noisyMasters(t)
	onTinyDisk := func(script string) *exec.Cmd { // mounted for that process alone
		return exec.Command(need.Tool(t, "unshare"), "-rm", "sh", "-c", "mount -t tmpfs -o size=16k none out && "+script, program(t))
	}
	if said, err := onTinyDisk("true").CombinedOutput(); err != nil {
		t.Skipf("no small disk can be made here: %s", said)
	}
	for _, out := range largeOutputs {
		said := exitOf(t, onTinyDisk(`"$0" binarize in --method otsu --raw -o `+out+`; echo "status $? left [$(ls -A out)]"`), 0)
		mentions(t, said, "the disk is full", "status 1 left []")
	}
}

// measureProcess runs the program and reports its processor time and its peak memory.
func measureProcess(b *testing.B, line string) {
	var peak int64
	var processor time.Duration
	for b.Loop() {
		cmd := exec.Command(program(b), strings.Fields(line+" --overwrite")...)
		must(b, cmd.Start())
		ended := make(chan error, 1)
		go func() { ended <- cmd.Wait() }()
		// A child's own usage figure starts at its parent's, so ask while it runs.
		for len(ended) == 0 {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
			_, rest, _ := strings.Cut(string(status), "VmHWM:")
			var kilobytes int64
			_, _ = fmt.Sscan(rest, &kilobytes) // absent once the process has ended
			peak = max(peak, kilobytes)
			time.Sleep(2 * time.Millisecond)
		}
		must(b, <-ended)
		processor += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	b.ReportMetric(float64(peak)*1024/1e6, "peak-MB")
	b.ReportMetric(processor.Seconds()*1000/float64(b.N), "cpu-ms/op")
}

func BenchmarkA4(b *testing.B) {
	inNewFolder(b)
	page := corpus.A4(b)
	save(b, "a4.pgm", 0, page)
	save(b, "a4.ppm", 0, raster.NewImage(page, page, page.Threshold(100).Gray()))
	save(b, "negative.ppm", 0, raster.NewImage(page, page, page.Threshold(100).Gray()).EachPlane((*raster.Gray).Invert))
	save(b, "noise.pgm", 0, corpus.Noise(1, page.W, page.H))
	b.Run("sauvola", func(b *testing.B) { measureProcess(b, "binarize a4.pgm -o sauvola.pbm --method sauvola --raw") })
	for _, input := range []string{"a4.pgm", "a4.ppm", "negative.ppm", "noise.pgm"} {
		b.Run("combined/"+input, func(b *testing.B) { measureProcess(b, "binarize -o combined.tif "+input) })
	}
}

// BenchmarkFlatMemory runs ever more pages of half a megapixel. Were they kept,
// a thousand would take 500 MB, and their results 60 MB.
func BenchmarkFlatMemory(b *testing.B) {
	for _, pages := range []int{10, 100, 1000} {
		inNewFolder(b)
		small, _ := leafOf(1)
		save(b, "page.png", 300, corpus.Tile(small, 600, 840))
		must(b, os.Mkdir("in", 0o777))
		for i := range pages {
			must(b, os.Link("page.png", fmt.Sprintf("in/%d.png", i)))
		}
		for _, out := range []string{"folder", "book.pdf", "book.tif"} {
			b.Run(fmt.Sprintf("%s/%d", out, pages), func(b *testing.B) { measureProcess(b, "binarize in --method sauvola --raw -o "+out) })
		}
	}
}

// BenchmarkSkipping reports how many times as fast as making a page it is to skip it.
func BenchmarkSkipping(b *testing.B) {
	inNewFolder(b)
	page := corpus.A4(b)
	for i := range 4 {
		page.Pix[i]++
		save(b, fmt.Sprintf("in/%d.tif", i), 300, page)
	}
	for _, out := range []string{"folder", "sidecars --sidecar --manifest --format pdf", "book.pdf"} {
		b.Run(strings.Fields(out)[0], func(b *testing.B) {
			var making, skipping time.Duration
			timed := func(flags string) time.Duration {
				cmd := exec.Command(program(b), strings.Fields("binarize in -o "+out+flags)...)
				must(b, cmd.Run())
				return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
			}
			for b.Loop() {
				making += timed(" --overwrite")
				skipping += timed("")
			}
			b.ReportMetric(making.Seconds()/skipping.Seconds(), "times-as-fast")
		})
	}
}
