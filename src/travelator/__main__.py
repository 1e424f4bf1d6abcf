from travelator.cli import main

main()
