using BspGraph.Cli;

Terminal.MarkStart();
Rehearsal.StartFor(args);
Interrupt.Listen();
return CommandLine.Run(args);
