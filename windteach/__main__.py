from windteach.cli import main

main()
