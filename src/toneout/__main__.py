from toneout.bot.cli import main

main()
