from beltcat.cli import main

main()
