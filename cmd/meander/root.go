package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"
)

// newRootCommand returns the whole tree of commands.
func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "meander",
		Short:         "Partition meshes and point lists along the Hilbert curve",
		Version:       versionLine(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("meander {{.Version}}\n")
	root.AddCommand(
		newEncodeCommand(),
		newDecodeCommand(),
	)
	return root
}

// execute runs one command line and returns its exit status. Commands use the
// streams through cobra, so that tests can supply them and only one rank speaks.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	markInputErrors(root)
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	return explain(stderr, cmd.CommandPath(), err)
}
