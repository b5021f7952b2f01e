// Command ettp-cg builds university exam timetables and proves how far from the
// best possible they can be. docs/commands.md is its manual.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/sirupsen/logrus"
	"github.com/spf13/cobra"

	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/instances"
	"ettp-cg/internal/publish"
	"ettp-cg/internal/system/terminal"
)

// Exit statuses.
const (
	exitFailure  = 1
	exitUsage    = 2
	exitRefuted  = 3
	exitNotFound = 4

	exitInterrupted = 130 // as a shell reports a program that Ctrl-C ended
)

// version is set by the Makefile.
var version string

// exit ends the program with a status. Without a cause, the result has said it all.
type exit struct {
	status int
	cause  error
}

func (e exit) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func usage(message string) error { return exit{status: exitUsage, cause: errors.New(message)} }

// asUsage blames an error, if there is one, on the command line.
func asUsage(err error) error {
	if err == nil {
		return nil
	}
	return exit{status: exitUsage, cause: err}
}

// app is what all commands share.
type app struct {
	stdout, stderr       io.Writer
	log                  *logrus.Logger
	started              time.Time
	json, quiet, verbose bool
	running              bool // the command line has been accepted
}

func main() { os.Exit(run()) }

func run() int {
	ctx := interruptible()
	a := &app{stdout: os.Stdout, stderr: os.Stderr, log: logrus.New(), started: time.Now()}
	args := os.Args[1:]
	if !wasClicked(args) {
		return a.execute(ctx, args)
	}
	status := a.execute(ctx, append([]string{"serve"}, args...))
	if status != 0 && ctx.Err() == nil {
		a.waitForEnter()
	}
	return status
}

// execute runs a command line and returns the exit status.
func (a *app) execute(ctx context.Context, args []string) int {
	cobra.MousetrapHelpText = "" // or it would refuse to be started from Explorer
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		err = errors.New("interrupted before there was a result")
	}
	if !a.running {
		// Cobra lays out its suggestions, and has seen nothing but the command line.
		for line := range strings.Lines("ettp-cg: " + err.Error()) {
			a.tell(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "  "))
		}
		a.tell(fmt.Sprintf("See `%s --help`.", command.CommandPath()))
		return exitUsage
	}
	if err.Error() != "" {
		a.tellError("ettp-cg: ", err)
	}
	return statusOf(err)
}

func statusOf(err error) int {
	if e, ok := errors.AsType[exit](err); ok {
		return e.status
	}
	if _, ok := errors.AsType[*proof.Fault](err); ok {
		return exitRefuted
	}
	_, badInput := errors.AsType[*format.Error](err)
	_, refused := errors.AsType[publish.Refusal](err)
	if badInput || refused || errors.Is(err, instances.ErrOffline) {
		return exitUsage
	}
	return exitFailure
}

func (a *app) rootCommand() *cobra.Command {
	info, ok := debug.ReadBuildInfo()
	if ok && version == "" {
		version = info.Main.Version
	}
	root := &cobra.Command{
		Use:   "ettp-cg",
		Short: "Exam timetables by column generation, with proven bounds",
		Long: `ettp-cg builds university exam timetables that keep each student's exams apart,
and proves how far from the best possible its answer can be.

INSTANCE is a spreadsheet (.csv, .xlsx, or a folder of CSV files), a benchmark
file (.stu, .exm, .crs, .slo, .in, .exam), or a name: demo, instance05, kfu93, ...

Exit status: 0 done; 1 failure; 2 bad usage or input; 3 proven impossible, or the
timetable or certificate is wrong; 4 no valid timetable found in time; 130 ended by a
second Ctrl-C.`,
		Example: `  ettp-cg solve demo --time 5s
  ettp-cg solve instance05
  ettp-cg solve enrolments.csv --slots 20 -o timetable.xlsx -o report.html
  ettp-cg bound instance07 --certificate bound.json`,
		Version:           version + " (" + numerics + ")",
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.begin,
	}
	tidyUsage(root)
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress")
	flags.BoolVarP(&a.verbose, "verbose", "v", false, "log diagnostics")
	root.AddCommand(a.solveCommand(), a.checkCommand(), a.diffCommand(), a.infoCommand(), a.boundCommand(), a.verifyCommand(),
		a.benchCommand(), a.exportCommand(), a.reportCommand(), a.studentCommand(), a.fetchCommand(), a.initCommand(),
		a.sweepCommand(), a.serveCommand())
	return root
}

// begin runs before every command.
func (a *app) begin(command *cobra.Command, _ []string) error {
	a.running = true
	a.log.SetOutput(a.stderr)
	a.log.SetFormatter(&logrus.TextFormatter{DisableColors: true}) // with colours, messages go out unquoted
	if a.verbose {
		a.log.SetLevel(logrus.DebugLevel)
	}
	return filesNamed(command.Flags()).Check()
}

// tidyUsage drops the [=true|false] that pflag writes after each switch. The columns stay aligned.
func tidyUsage(root *cobra.Command) {
	const suffix = "[=true|false]"
	cobra.AddTemplateFunc("plainSwitches", func(usages string) string {
		return strings.ReplaceAll(usages, suffix, strings.Repeat(" ", len(suffix)))
	})
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsages | plainSwitches"))
}

// wasClicked reports whether the program was started by a double click, or by a file dropped on
// its icon. Such a file comes with its full path, which no command's name is.
func wasClicked(args []string) bool {
	return terminal.OwnsWindow() && (len(args) == 0 || len(args) == 1 && filepath.IsAbs(args[0]))
}

// waitForEnter keeps open a window that would close with the program, and take its message along.
func (a *app) waitForEnter() {
	a.tell("Press Enter to close this window.")
	_, _ = bufio.NewReader(os.Stdin).ReadString('\n') // without a keyboard there is nobody to wait for
}

// echoTime is how soon a signal counts as a copy of the first. timeout(1) sends each to the
// program and to its group, microseconds apart; nobody presses a key twice so fast.
const echoTime = 30 * time.Millisecond

// interruptible returns a context that Ctrl-C, SIGTERM or SIGHUP cancels. A Ctrl-C after that ends the program.
// On Windows, closing the console arrives as SIGTERM, with a few seconds to finish in.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for received := range signals {
			if received == os.Interrupt && time.Since(first) > echoTime {
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}
