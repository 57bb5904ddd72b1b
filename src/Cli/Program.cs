using BspGraph.Cli;

Terminal.MarkStart();
Interrupt.Listen();
return CommandLine.Run(args);
